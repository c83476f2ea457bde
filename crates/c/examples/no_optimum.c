/* Why a model has no optimum: rays and conflicts. */
#include <actipm.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(it) ((it) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #it), exit(1)))
#define OK(call) CHECK((call) == ACTIPM_STATUS_OK)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-7)

int main(void) {
    /* x + y <= 1 and x + y >= 2 contradict each other; x <= 5 has no part in that. */
    const double cost[] = {1, 1}, lower[] = {0, 0}, upper[] = {INFINITY, INFINITY};
    const double row_lower[] = {-INFINITY, 2, -INFINITY}, row_upper[] = {1, INFINITY, 5};
    const ActipmInt start[] = {0, 2, 4}, index[] = {0, 1, 0, 1, 0};
    const double value[] = {1, 1, 1, 1, 1};
    ActipmInt has_ray, col_sides[2], row_sides[3];
    double y[3], direction[2];

    Actipm *solver = actipm_create();
    OK(actipm_passLp(solver, 2, 3, 5, ACTIPM_MATRIX_FORMAT_ROWWISE, ACTIPM_OBJ_SENSE_MAXIMIZE, 0, cost, lower,
                     upper, row_lower, row_upper, start, index, value));
    OK(actipm_run(solver));
    CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_INFEASIBLE);
    CHECK(isnan(actipm_getObjectiveValue(solver)));
    OK(actipm_getDualRay(solver, &has_ray, y));
    CHECK(has_ray && y[0] < 0 && y[1] > 0 && y[2] <= 0);
    CHECK(y[0] + y[1] < 1e-9 && 1 * y[0] + 2 * y[1] + 5 * y[2] > 0);
    OK(actipm_getConflict(solver, col_sides, row_sides));
    CHECK(row_sides[0] == ACTIPM_SIDE_UPPER && row_sides[1] == ACTIPM_SIDE_LOWER);
    CHECK(!row_sides[2] && !col_sides[0] && !col_sides[1]);

    /* Without the first row, y can grow for ever. */
    OK(actipm_changeRowBounds(solver, 0, -INFINITY, INFINITY));
    OK(actipm_run(solver));
    CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_UNBOUNDED);
    OK(actipm_getPrimalRay(solver, &has_ray, direction));
    CHECK(has_ray && direction[0] == 0 && direction[1] > 0);
    OK(actipm_getDualRay(solver, &has_ray, y));
    CHECK(!has_ray);
    CHECK(actipm_getConflict(solver, col_sides, row_sides) == ACTIPM_STATUS_ERROR);

    /* Bounds that cross are a conflict by themselves. */
    OK(actipm_changeColBounds(solver, 1, 3, 2));
    OK(actipm_run(solver));
    OK(actipm_getConflict(solver, col_sides, NULL));
    CHECK(col_sides[1] == (ACTIPM_SIDE_LOWER | ACTIPM_SIDE_UPPER));
    actipm_destroy(solver);
    return 0;
}
