/* An LP from arrays: its optimum, its basis and its ranges. */
#include <actipm.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(it) ((it) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #it), exit(1)))
#define OK(call) CHECK((call) == ACTIPM_STATUS_OK)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-7)

int main(void) {
    /* A bakery's trays of bread, rolls, cakes and biscuits. The rows are flour, butter, the oven and orders. */
    const double profit[] = {11, 8, 20, 7};
    const double col_lower[] = {5, 0, 0, 0}, col_upper[] = {INFINITY, INFINITY, 8, INFINITY};
    const double row_lower[] = {-INFINITY, -INFINITY, -INFINITY, 10}, row_upper[] = {120, 35, 60, INFINITY};
    const ActipmInt start[] = {0, 3, 7, 10}, index[] = {0, 2, 3, 0, 1, 2, 3, 0, 1, 2, 0, 1, 2};
    const double value[] = {5, 2, 1, 3, 1, 1, 1, 2, 3, 4, 2, 2, 1};
    const char *methods[] = {"large-scale", "simplex", "working-set"};

    Actipm *solver = actipm_create();
    OK(actipm_passLp(solver, 4, 4, 13, ACTIPM_MATRIX_FORMAT_COLWISE, ACTIPM_OBJ_SENSE_MAXIMIZE, 0, profit,
                     col_lower, col_upper, row_lower, row_upper, start, index, value));
    for (int k = 0; k < 3; k++) {
        double x[4], reduced_cost[4], use[4], price[4];
        ActipmInt rounds;
        OK(actipm_clearSolver(solver));
        OK(actipm_setStringOptionValue(solver, "method", methods[k]));
        OK(actipm_run(solver));
        CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_OPTIMAL);
        NEAR(actipm_getObjectiveValue(solver), 370);
        OK(actipm_getSolution(solver, x, reduced_cost, use, price));
        NEAR(x[0], 10), NEAR(x[1], 20), NEAR(x[2], 5), NEAR(x[3], 0);
        NEAR(price[0], 1), NEAR(price[1], 2), NEAR(price[2], 3), NEAR(price[3], 0);
        NEAR(reduced_cost[3], -2), NEAR(use[3], 30);
        OK(actipm_getIntInfoValue(solver, "working_set_round_count", &rounds));
        CHECK((rounds > 0) == (k == 2));
    }

    ActipmInt col_status[4], row_status[4];
    OK(actipm_getBasis(solver, col_status, row_status));
    CHECK(col_status[0] == ACTIPM_BASIS_STATUS_BASIC && col_status[3] == ACTIPM_BASIS_STATUS_LOWER);
    CHECK(row_status[0] == ACTIPM_BASIS_STATUS_UPPER && row_status[3] == ACTIPM_BASIS_STATUS_BASIC);

    double cost_down[4], cost_up[4], lower_up[4], upper_up[4];
    OK(actipm_getRanging(solver, cost_down, cost_up, NULL, lower_up, NULL, upper_up));
    NEAR(cost_down[2], 8.6), NEAR(cost_up[2], 29.5), NEAR(upper_up[0], 167.5), NEAR(lower_up[3], 30);
    printf("actipm %s: the plan holds while cakes earn %g to %g\n", actipm_version(), cost_down[2], cost_up[2]);

    /* Without the crossover the optimum is no vertex. */
    OK(actipm_clearSolver(solver));
    OK(actipm_setStringOptionValue(solver, "method", "large-scale"));
    OK(actipm_setBoolOptionValue(solver, "crossover", 0));
    OK(actipm_setDoubleOptionValue(solver, "gap_tolerance", 1e-11));
    OK(actipm_run(solver));
    NEAR(actipm_getObjectiveValue(solver), 370);
    CHECK(actipm_getBasis(solver, col_status, row_status) == ACTIPM_STATUS_ERROR);
    actipm_destroy(solver);
    return 0;
}
