/* Bad input gives an error and a message, and leaves the model as it was. */
#include <actipm.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(it) ((it) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #it), exit(1)))
#define OK(call) CHECK((call) == ACTIPM_STATUS_OK)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-7)

#define FAILS(call, words) \
    (CHECK((call) == ACTIPM_STATUS_ERROR), puts(actipm_getMessage(solver)), CHECK(strstr(actipm_getMessage(solver), words)))

static const double ones[] = {1, 1}, zeros[] = {0, 0}, with_nan[] = {7, NAN};
static const ActipmInt rising[] = {0, 1}, twice[] = {0, 0}, falling[] = {1, 0}, beyond[] = {0, 3}, negative[] = {0, -1};

/* With good arguments: maximise x + y, each from 0 to 1 in a row of its own. */
static ActipmInt pass(Actipm *solver, ActipmInt num_col, const double *cost, const double *upper,
                      const ActipmInt *start, const ActipmInt *index, const double *value) {
    return actipm_passLp(solver, num_col, 2, 2, ACTIPM_MATRIX_FORMAT_COLWISE, ACTIPM_OBJ_SENSE_MAXIMIZE, 0, cost,
                         zeros, upper, zeros, ones, start, index, value);
}

static void models(Actipm *solver) {
    FAILS(pass(solver, -1, ones, ones, rising, rising, ones), "num_col is -1");
    FAILS(pass(solver, 2, NULL, ones, rising, rising, ones), "col_cost is a null pointer");
    FAILS(pass(solver, 2, ones, NULL, rising, rising, ones), "col_upper is a null pointer");
    FAILS(pass(solver, 2, ones, ones, NULL, rising, ones), "starts is a null pointer");
    FAILS(pass(solver, 2, with_nan, ones, rising, rising, ones), "cost of column 1 is NaN");
    FAILS(pass(solver, 2, ones, with_nan, rising, rising, ones), "column 1 has the bounds [0, NaN]");
    FAILS(pass(solver, 2, ones, ones, rising, rising, with_nan), "row 1, column 1 is NaN");
    FAILS(pass(solver, 2, ones, ones, falling, rising, ones), "starts must rise");
    FAILS(pass(solver, 2, ones, ones, beyond, rising, ones), "starts must rise");
    FAILS(pass(solver, 0, ones, ones, rising, rising, ones), "starts must rise");
    FAILS(pass(solver, 2, ones, ones, rising, beyond, ones), "no row 3");
    FAILS(pass(solver, 2, ones, ones, rising, negative, ones), "no row -1");
    FAILS(pass(solver, 2, ones, ones, twice, twice, ones), "row 0 is given twice");
    FAILS(actipm_passLp(solver, 0, 0, 0, 3, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL), "a_format is 3");
    FAILS(actipm_passHessian(solver, 3, 2, ACTIPM_HESSIAN_FORMAT_SQUARE, rising, rising, ones), "dim is 3");
    FAILS(actipm_passHessian(solver, 2, 2, ACTIPM_HESSIAN_FORMAT_TRIANGULAR, rising, twice, ones), "above the diagonal");
    FAILS(actipm_passHessian(solver, 2, 2, ACTIPM_HESSIAN_FORMAT_SQUARE, rising, twice, ones), "not symmetric");
    FAILS(actipm_passHessian(solver, 2, 2, ACTIPM_HESSIAN_FORMAT_SQUARE, rising, rising, with_nan), "NaN");
    FAILS(actipm_readModel(solver, "no-such-file.mps"), "no-such-file.mps");
    FAILS(actipm_readModel(solver, NULL), "filename is a null pointer");
    FAILS(actipm_readModel(solver, "\xff"), "not UTF-8");
    FAILS(actipm_writeModel(solver, "model.txt"), ".mps or .lp");
    FAILS(actipm_writeModel(solver, "no-such-folder/model.lp"), "cannot be written");
}

static void changes(Actipm *solver) {
    FAILS(actipm_changeColCost(solver, 2, 1), "no column 2");
    FAILS(actipm_changeColsCostBySet(solver, 2, rising, with_nan), "NaN");
    FAILS(actipm_changeColsBoundsBySet(solver, 2, rising, with_nan, with_nan), "NaN");
    FAILS(actipm_changeRowsBoundsBySet(solver, -2, rising, zeros, ones), "num_set_entries is -2");
    FAILS(actipm_changeRowBounds(solver, 0, INFINITY, INFINITY), "no finite value");
    FAILS(actipm_changeCoeff(solver, 0, 0, INFINITY), "not a finite number");
    FAILS(actipm_changeObjectiveSense(solver, 0), "sense is 0");
    FAILS(actipm_changeObjectiveOffset(solver, NAN), "NaN");
    FAILS(actipm_addRow(solver, 0, 1, 2, beyond, ones), "no column 3");
    FAILS(actipm_addCol(solver, 1, 0, 1, -1, NULL, NULL), "entries is -1");
    FAILS(actipm_addRows(solver, 2, zeros, with_nan, 0, NULL, NULL, NULL), "row 3");
    FAILS(actipm_addCols(solver, 2, ones, zeros, ones, 2, rising, rising, with_nan), "column 3 is NaN");
    FAILS(actipm_setBasis(solver, rising, negative), "row_status[1] is -1");
    FAILS(actipm_setBasis(solver, NULL, rising), "col_status is a null pointer");
    FAILS(actipm_setSolution(solver, ones, NULL, NULL, with_nan), "row_dual[1] is NaN");
}

static void options(Actipm *solver) {
    FAILS(actipm_setIntOptionValue(solver, "thread", 2), "no option \"thread\"");
    FAILS(actipm_setIntOptionValue(solver, "threads", -1), "not negative");
    FAILS(actipm_setIntOptionValue(solver, NULL, 0), "option is a null pointer");
    FAILS(actipm_setDoubleOptionValue(solver, "iteration_limit", 1.5), "whole number");
    FAILS(actipm_setDoubleOptionValue(solver, "time_limit", NAN), "time_limit is NaN");
    FAILS(actipm_setDoubleOptionValue(solver, "feasibility_tolerance", 1), "feasibility tolerance");
    FAILS(actipm_setBoolOptionValue(solver, "memory_limit", 1), "must be a number");
    FAILS(actipm_setStringOptionValue(solver, "method", "barrier"), "working-set");
    FAILS(actipm_setStringOptionValue(solver, "strict", "maybe"), "Boolean");
    FAILS(actipm_setStringOptionValue(solver, "method", NULL), "value is a null pointer");
}

static void answers(Actipm *solver) {
    FAILS(actipm_getSolution(solver, NULL, NULL, NULL, NULL), "has not been run");
    FAILS(actipm_getPrediction(solver, ACTIPM_SIDE_LOWER, NULL, NULL, NULL, NULL), "no prediction");
    FAILS(actipm_getPrediction(solver, ACTIPM_SIDE_NONE, NULL, NULL, NULL, NULL), "side is 0");
    FAILS(actipm_getColName(solver, 2, NULL), "no column 2");
    OK(actipm_run(solver));
    CHECK(*actipm_getMessage(solver) == 0);
    NEAR(actipm_getObjectiveValue(solver), 2);
    FAILS(actipm_getIntInfoValue(solver, "nodes", NULL), "no info \"nodes\"");
    FAILS(actipm_getActiveSet(solver, NULL, NULL), "QP");

    /* A convex Q has no place in a maximisation. */
    OK(actipm_passHessian(solver, 2, 2, ACTIPM_HESSIAN_FORMAT_SQUARE, rising, rising, ones));
    FAILS(actipm_run(solver), "concave");
    FAILS(actipm_predict(solver), "concave");
    FAILS(actipm_setBasis(solver, rising, rising), "no basis");
}

int main(void) {
    Actipm *solver = NULL;
    FAILS(actipm_run(solver), "null pointer");
    FAILS(actipm_getNumCol(solver), "null pointer");
    FAILS(pass(solver, 2, ones, ones, rising, rising, ones), "null pointer");
    actipm_destroy(solver);

    /* The empty model is no error. */
    solver = actipm_create();
    OK(actipm_run(solver));
    NEAR(actipm_getObjectiveValue(solver), 0);
    OK(actipm_getRanging(solver, NULL, NULL, NULL, NULL, NULL, NULL));
    OK(actipm_predict(solver));

    OK(pass(solver, 2, ones, ones, rising, rising, ones));
    models(solver);
    changes(solver);
    options(solver);
    answers(solver);
    actipm_destroy(solver);
    return 0;
}
