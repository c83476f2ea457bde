/* The predicted active set, and a callback that logs and stops. */
#include <actipm.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(it) ((it) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #it), exit(1)))
#define OK(call) CHECK((call) == ACTIPM_STATUS_OK)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-7)

enum { ROWS = 30, COLUMNS = 60 };

typedef struct {
    Actipm *solver;
    int stop_at, last_iteration, has_ended;
} Watch;

static ActipmInt watch(ActipmInt kind, const char *message, const ActipmProgress *progress, void *user_data) {
    Watch *seen = (Watch *)user_data;
    /* The solver is busy, and says so. */
    CHECK(actipm_clearSolver(seen->solver) == ACTIPM_STATUS_ERROR);
    if (kind == ACTIPM_CALLBACK_LOGGING) {
        puts(message);
        seen->has_ended = strstr(message, "Ended:") == message;
    }
    if (kind != ACTIPM_CALLBACK_ITERATION) return seen->stop_at == 0;
    CHECK(progress->mu > 0);
    seen->last_iteration = progress->iteration;
    return progress->iteration == seen->stop_at;
}

static double draw(void) {
    static uint32_t state = 1;
    state = state * 1664525u + 1013904223u;
    return (state >> 8) / 16777216.0;
}

/* Products that compete for resources. */
static Actipm *packing(void) {
    ActipmInt index[ROWS];
    double value[ROWS];
    Actipm *solver = actipm_create();
    for (int i = 0; i < ROWS; i++) OK(actipm_addRow(solver, -INFINITY, 10 + draw(), 0, NULL, NULL));
    for (int j = 0; j < COLUMNS; j++) {
        for (int i = 0; i < ROWS; i++) index[i] = i, value[i] = draw();
        OK(actipm_addCol(solver, -1 - draw(), 0, INFINITY, ROWS, index, value));
    }
    return solver;
}

int main(void) {
    Actipm *solver = packing();
    Watch seen = {solver, -1, 0, 0};
    ActipmInt col_activity[COLUMNS], row_activity[ROWS];
    double confidence[COLUMNS], x[COLUMNS];

    OK(actipm_setCallback(solver, watch, &seen));
    OK(actipm_predict(solver));
    OK(actipm_getPrediction(solver, ACTIPM_SIDE_LOWER, col_activity, row_activity, confidence, NULL));
    CHECK(seen.last_iteration > 2 && row_activity[0] == ACTIPM_ACTIVITY_ABSENT);
    OK(actipm_run(solver));
    CHECK(seen.has_ended);
    const double optimum = actipm_getObjectiveValue(solver);
    OK(actipm_getSolution(solver, x, NULL, NULL, NULL));
    int right = 0;
    for (int j = 0; j < COLUMNS; j++) {
        CHECK(confidence[j] >= 0.5 && confidence[j] <= 1);
        right += col_activity[j] == (x[j] == 0 ? ACTIPM_ACTIVITY_ACTIVE : ACTIPM_ACTIVITY_INACTIVE);
    }
    CHECK(right >= 0.9 * COLUMNS);

    seen.stop_at = 2;
    CHECK(actipm_predict(solver) == ACTIPM_STATUS_WARNING && seen.last_iteration == 2);

    /* Under an iteration limit the simplex method does not go first, so there is an iterate to stop at. */
    OK(actipm_clearSolver(solver));
    OK(actipm_setIntOptionValue(solver, "iteration_limit", 100));
    CHECK(actipm_run(solver) == ACTIPM_STATUS_WARNING && seen.last_iteration == 2);
    CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_INTERRUPT);
    CHECK(actipm_getSolution(solver, x, NULL, NULL, NULL) == ACTIPM_STATUS_WARNING && x[0] > 0);
    OK(actipm_getPrediction(solver, ACTIPM_SIDE_UPPER, col_activity, row_activity, NULL, NULL));
    CHECK(col_activity[0] == ACTIPM_ACTIVITY_ABSENT && row_activity[0] != ACTIPM_ACTIVITY_ABSENT);

    /* The next run goes on from there. */
    seen.stop_at = -1;
    OK(actipm_run(solver));
    NEAR(actipm_getObjectiveValue(solver), optimum);

    /* The other ways to stop: at the first poll, and by each limit. */
    seen.stop_at = 0;
    OK(actipm_clearSolver(solver));
    CHECK(actipm_run(solver) == ACTIPM_STATUS_WARNING);
    CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_INTERRUPT);
    OK(actipm_setCallback(solver, NULL, NULL));
    OK(actipm_setIntOptionValue(solver, "iteration_limit", 1));
    CHECK(actipm_run(solver) == ACTIPM_STATUS_WARNING);
    CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_ITERATION_LIMIT);
    OK(actipm_setIntOptionValue(solver, "iteration_limit", INT32_MAX));
    OK(actipm_setDoubleOptionValue(solver, "time_limit", 0));
    CHECK(actipm_run(solver) == ACTIPM_STATUS_WARNING);
    CHECK(actipm_getModelStatus(solver) == ACTIPM_MODEL_STATUS_TIME_LIMIT);

    OK(actipm_clearSolver(solver));
    OK(actipm_setDoubleOptionValue(solver, "time_limit", INFINITY));
    OK(actipm_setStringOptionValue(solver, "threads", "2"));
    OK(actipm_setStringOptionValue(solver, "prediction", "off"));
    OK(actipm_run(solver));
    NEAR(actipm_getObjectiveValue(solver), optimum);
    actipm_destroy(solver);
    return 0;
}
