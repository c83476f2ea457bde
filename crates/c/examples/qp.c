/* A QP: minimise x^2 + xy + 2y^2 - 4x - 6y with x + y <= 2 and x, y >= 0. */
#include <actipm.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(it) ((it) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #it), exit(1)))
#define OK(call) CHECK((call) == ACTIPM_STATUS_OK)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-7)

int main(void) {
    const double cost[] = {-4, -6}, lower[] = {0, 0}, upper[] = {INFINITY, INFINITY};
    const double row_lower[] = {-INFINITY}, row_upper[] = {2}, a_value[] = {1, 1};
    const ActipmInt a_start[] = {0}, a_index[] = {0, 1};
    const ActipmInt q_start[] = {0, 2}, triangle_index[] = {0, 1, 1}, square_index[] = {0, 1, 0, 1};
    const double triangle[] = {2, 1, 4}, square[] = {2, 1, 1, 4};
    double x[2], y[1];
    ActipmInt col_side[2], row_side[1];

    Actipm *solver = actipm_create();
    OK(actipm_passLp(solver, 2, 1, 2, ACTIPM_MATRIX_FORMAT_ROWWISE, ACTIPM_OBJ_SENSE_MINIMIZE, 0, cost, lower,
                     upper, row_lower, row_upper, a_start, a_index, a_value));
    OK(actipm_passHessian(solver, 2, 3, ACTIPM_HESSIAN_FORMAT_TRIANGULAR, q_start, triangle_index, triangle));
    OK(actipm_run(solver));
    OK(actipm_getSolution(solver, x, NULL, NULL, y));
    NEAR(actipm_getObjectiveValue(solver), -6), NEAR(x[0], 1), NEAR(x[1], 1), NEAR(y[0], -1);
    OK(actipm_getActiveSet(solver, col_side, row_side));
    CHECK(col_side[0] == ACTIPM_SIDE_NONE && row_side[0] == ACTIPM_SIDE_UPPER);

    /* The same Q, whole. Once x has a cost, it is exactly zero. */
    OK(actipm_passHessian(solver, 2, 4, ACTIPM_HESSIAN_FORMAT_SQUARE, q_start, square_index, square));
    OK(actipm_changeColCost(solver, 0, 1));
    OK(actipm_run(solver));
    OK(actipm_getSolution(solver, x, NULL, NULL, NULL));
    OK(actipm_getActiveSet(solver, col_side, NULL));
    CHECK(x[0] == 0 && col_side[0] == ACTIPM_SIDE_LOWER);
    NEAR(x[1], 1.5);

    /* Q stays as the model grows: here by y <= 1. */
    OK(actipm_addRows(solver, 1, row_lower, a_value, 1, a_start, &a_index[1], a_value));
    OK(actipm_run(solver));
    NEAR(actipm_getObjectiveValue(solver), -4);

    /* With no Q it is an LP again. */
    OK(actipm_passHessian(solver, 0, 0, ACTIPM_HESSIAN_FORMAT_TRIANGULAR, NULL, NULL, NULL));
    OK(actipm_run(solver));
    NEAR(actipm_getObjectiveValue(solver), -6);
    actipm_destroy(solver);
    return 0;
}
