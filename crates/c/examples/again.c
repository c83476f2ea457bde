/* Changing a kept model and solving again, and starting from a basis or a point. */
#include <actipm.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(it) ((it) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #it), exit(1)))
#define OK(call) CHECK((call) == ACTIPM_STATUS_OK)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-7)

/* Maximise 3x + 2y with x + y <= 4, x + 3y <= 9 and x, y >= 0. */
static Actipm *built(void) {
    const ActipmInt both[] = {0, 1};
    const double first[] = {1, 1}, second[] = {1, 3};
    Actipm *solver = actipm_create();
    OK(actipm_changeObjectiveSense(solver, ACTIPM_OBJ_SENSE_MAXIMIZE));
    OK(actipm_addCol(solver, 3, 0, INFINITY, 0, NULL, NULL));
    OK(actipm_addCol(solver, 2, 0, INFINITY, 0, NULL, NULL));
    OK(actipm_addRow(solver, -INFINITY, 4, 2, both, first));
    OK(actipm_addRow(solver, -INFINITY, 9, 2, both, second));
    return solver;
}

static double optimum(Actipm *solver) {
    OK(actipm_run(solver));
    return actipm_getObjectiveValue(solver);
}

static ActipmInt iterations(const Actipm *solver) {
    ActipmInt ipm, simplex;
    OK(actipm_getIntInfoValue(solver, "ipm_iteration_count", &ipm));
    OK(actipm_getIntInfoValue(solver, "simplex_iteration_count", &simplex));
    return ipm + simplex;
}

static void changes(void) {
    const ActipmInt zero = 0, y = 1;
    const double one = 1;
    Actipm *solver = built();
    NEAR(optimum(solver), 12);
    OK(actipm_changeColCost(solver, y, 5));
    CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_NOTSET);
    NEAR(optimum(solver), 17);
    OK(actipm_addRow(solver, -INFINITY, 1, 1, &y, &one));
    NEAR(optimum(solver), 14);
    CHECK(iterations(solver) == 1);
    OK(actipm_changeRowBounds(solver, 0, -INFINITY, 6));
    NEAR(optimum(solver), 20);
    OK(actipm_changeColBounds(solver, 0, 0, 2));
    NEAR(optimum(solver), 11);
    OK(actipm_changeCoeff(solver, 2, y, 2));
    NEAR(optimum(solver), 8.5);

    /* A column z in the first row; then z <= 1 and x + z <= 2.5. */
    OK(actipm_addCol(solver, 1, 0, INFINITY, 1, &zero, &one));
    NEAR(optimum(solver), 12);
    const double none[] = {-INFINITY, -INFINITY}, most[] = {1, 2.5}, ones[] = {1, 1, 1};
    const ActipmInt start[] = {0, 1}, columns[] = {2, 2, 0};
    OK(actipm_addRows(solver, 2, none, most, 3, start, columns, ones));
    NEAR(optimum(solver), 9);

    /* A column that competes with z, and one that is in no row. */
    const double cost[] = {2, -1}, lower[] = {0, 1}, upper[] = {INFINITY, 3};
    const ActipmInt row = 3;
    OK(actipm_addCols(solver, 2, cost, lower, upper, 1, start, &row, &one));
    NEAR(optimum(solver), 9.5);
    CHECK(actipm_getNumCol(solver) == 5 && actipm_getNumRow(solver) == 5 && actipm_getNumNz(solver) == 10);
    OK(actipm_changeObjectiveOffset(solver, 10));
    OK(actipm_changeObjectiveSense(solver, ACTIPM_OBJ_SENSE_MINIMIZE));
    NEAR(optimum(solver), 7);
    actipm_destroy(solver);
}

static void starts(void) {
    const ActipmInt reversed[] = {1, 0};
    const double cost[] = {5, 3};
    ActipmInt col_status[2], row_status[2];
    double x[2], y[2];
    Actipm *first = built(), *second = built();
    OK(actipm_changeColsCostBySet(first, 2, reversed, cost));
    OK(actipm_changeColsCostBySet(second, 2, reversed, cost));
    OK(actipm_setBoolOptionValue(second, "presolve", 0));
    NEAR(optimum(first), 17);
    OK(actipm_getBasis(first, col_status, row_status));
    OK(actipm_getSolution(first, x, NULL, NULL, y));
    actipm_destroy(first);

    OK(actipm_setBasis(second, col_status, row_status));
    NEAR(optimum(second), 17);
    CHECK(iterations(second) == 0);
    OK(actipm_clearSolver(second));
    NEAR(optimum(second), 17);
    CHECK(iterations(second) > 0);

    /* A poor start costs time, but does not change the answer. */
    for (ActipmInt status = ACTIPM_BASIS_STATUS_LOWER; status <= ACTIPM_BASIS_STATUS_NONBASIC; status++) {
        const ActipmInt all[] = {status, status};
        OK(actipm_setBasis(second, all, all));
        NEAR(optimum(second), 17);
    }
    OK(actipm_setSolution(second, x, NULL, NULL, y));
    NEAR(optimum(second), 17);
    x[0] = -100;
    OK(actipm_setSolution(second, x, NULL, NULL, NULL));
    NEAR(optimum(second), 17);
    actipm_destroy(second);
}

int main(void) {
    changes();
    starts();
    return 0;
}
