/*
 * actipm: optimise c'x + x'Qx/2 + offset subject to bounds on x and on Ax.
 *
 * These rules hold for every function:
 * - It returns an ACTIPM_STATUS_*, unless it says otherwise. actipm_getMessage gives the cause of a
 *   warning or an error. After an error the model and the options are as they were.
 * - A solver is NULL, which is an error, or comes from actipm_create and has not been destroyed.
 *   One thread uses it at a time. Different solvers may run at once.
 * - Indices count from 0. An array named col_* has an entry for each column, and one named row_*
 *   for each row. Input is copied, and may be NULL only if it is empty or is said to be optional.
 * - An output that is NULL is left out.
 * - A string is UTF-8, and ends with a zero byte.
 * - A bound of size 1e20 or more is infinite. NaN is an error everywhere.
 */

#ifndef ACTIPM_H
#define ACTIPM_H

/* cbindgen writes this file: run `make c-header`. */

#include <stdint.h>

/**
 * A model, with its options and all that its last run left.
 */
typedef struct Actipm Actipm;

/**
 * Counts, indices, codes and truth values.
 */
typedef int32_t ActipmInt;

/**
 * The measures of an interior point iteration. Later releases may add fields at the end.
 */
typedef struct ActipmProgress {
  /**
   * The steps that this run of the interior point method has taken.
   */
  ActipmInt iteration;
  /**
   * The bounds whose prediction has not settled.
   */
  ActipmInt unsettled;
  double primal_objective;
  double dual_objective;
  /**
   * The largest relative residuals.
   */
  double primal_residual;
  double dual_residual;
  /**
   * The mean complementary product.
   */
  double mu;
} ActipmProgress;

/**
 * Returns 0 to go on, and anything else to stop. `kind` is an ACTIPM_CALLBACK_*. `message` is a
 * line without its line end for LOGGING, and otherwise "". `progress` is NULL except for
 * ITERATION. Both are valid during the call only. It must not throw or jump out.
 */
typedef ActipmInt (*ActipmCallback)(ActipmInt kind,
                                    const char *message,
                                    const struct ActipmProgress *progress,
                                    void *user_data);

/**
 * What a call returns.
 */
#define ACTIPM_STATUS_ERROR -1

#define ACTIPM_STATUS_OK 0

#define ACTIPM_STATUS_WARNING 1

/**
 * The objective's sense.
 */
#define ACTIPM_OBJ_SENSE_MINIMIZE 1

#define ACTIPM_OBJ_SENSE_MAXIMIZE -1

/**
 * Whether A is given column by column, or row by row.
 */
#define ACTIPM_MATRIX_FORMAT_COLWISE 1

#define ACTIPM_MATRIX_FORMAT_ROWWISE 2

/**
 * Whether the columns of Q are given from the diagonal down, or whole.
 */
#define ACTIPM_HESSIAN_FORMAT_TRIANGULAR 1

#define ACTIPM_HESSIAN_FORMAT_SQUARE 2

/**
 * How a run ended. Later releases may add to these.
 */
#define ACTIPM_MODEL_STATUS_NOTSET 0

#define ACTIPM_MODEL_STATUS_SOLVE_ERROR 4

#define ACTIPM_MODEL_STATUS_OPTIMAL 7

#define ACTIPM_MODEL_STATUS_INFEASIBLE 8

#define ACTIPM_MODEL_STATUS_UNBOUNDED 10

#define ACTIPM_MODEL_STATUS_TIME_LIMIT 13

#define ACTIPM_MODEL_STATUS_ITERATION_LIMIT 14

#define ACTIPM_MODEL_STATUS_INTERRUPT 17

/**
 * Where a column, or a row's activity, stands in a basis. ZERO is for a free one. NONBASIC is
 * only for input, and means the bound that is nearest to zero.
 */
#define ACTIPM_BASIS_STATUS_LOWER 0

#define ACTIPM_BASIS_STATUS_BASIC 1

#define ACTIPM_BASIS_STATUS_UPPER 2

#define ACTIPM_BASIS_STATUS_ZERO 3

#define ACTIPM_BASIS_STATUS_NONBASIC 4

/**
 * The bounds of a column or a row, as bits.
 */
#define ACTIPM_SIDE_NONE 0

#define ACTIPM_SIDE_LOWER 1

#define ACTIPM_SIDE_UPPER 2

/**
 * What is predicted of a bound. An infinite one is ABSENT.
 */
#define ACTIPM_ACTIVITY_ABSENT -1

#define ACTIPM_ACTIVITY_INACTIVE 0

#define ACTIPM_ACTIVITY_ACTIVE 1

#define ACTIPM_ACTIVITY_UNDETERMINED 2

/**
 * Why the callback is called: with a line of the log; only to ask whether to stop; or after an
 * interior point iteration. Later releases may add to these.
 */
#define ACTIPM_CALLBACK_LOGGING 0

#define ACTIPM_CALLBACK_POLL 1

#define ACTIPM_CALLBACK_ITERATION 2

/**
 * The bytes of a buffer for a name.
 */
#define ACTIPM_MAXIMUM_STRING_LENGTH 512

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Returns the library's version, such as "0.1.0".
 */
const char *actipm_version(void);

/**
 * Returns a solver with an empty model and the default options.
 */
struct Actipm *actipm_create(void);

/**
 * Frees a solver. It does nothing for NULL, or from within the solver's callback.
 */
void actipm_destroy(struct Actipm *solver);

/**
 * Returns the error, or the warnings one to a line, of the last call on this solver; "" if there
 * were none. It is never NULL, and is valid until another function is called on the solver.
 */
const char *actipm_getMessage(const struct Actipm *solver);

/**
 * Replaces the model by an LP. `a_start` has an entry for each column or each row, as `a_format`
 * says; the last vector ends at `num_nz`. Within a vector the indices may come in any order, but
 * each only once. If `num_nz` is 0, the three arrays of A may be NULL.
 */
ActipmInt actipm_passLp(struct Actipm *solver,
                        ActipmInt num_col,
                        ActipmInt num_row,
                        ActipmInt num_nz,
                        ActipmInt a_format,
                        ActipmInt sense,
                        double offset,
                        const double *col_cost,
                        const double *col_lower,
                        const double *col_upper,
                        const double *row_lower,
                        const double *row_upper,
                        const ActipmInt *a_start,
                        const ActipmInt *a_index,
                        const double *a_value);

/**
 * Replaces Q, given by columns as A is. `dim` is the number of columns, or 0. With no entries the
 * model becomes an LP. The next run starts from the last optimum, and checks that Q is convex.
 */
ActipmInt actipm_passHessian(struct Actipm *solver,
                             ActipmInt dim,
                             ActipmInt num_nz,
                             ActipmInt format,
                             const ActipmInt *start,
                             const ActipmInt *index,
                             const double *value);

/**
 * Replaces the model by that of an MPS or LP file, plain or compressed. What was dropped or
 * interpreted, such as an integer column, is a warning.
 */
ActipmInt actipm_readModel(struct Actipm *solver, const char *filename);

/**
 * Writes the model to a file whose name ends in .mps or .lp.
 */
ActipmInt actipm_writeModel(const struct Actipm *solver, const char *filename);

/**
 * Returns the number of columns, or ACTIPM_STATUS_ERROR.
 */
ActipmInt actipm_getNumCol(const struct Actipm *solver);

/**
 * Returns the number of rows, or ACTIPM_STATUS_ERROR.
 */
ActipmInt actipm_getNumRow(const struct Actipm *solver);

/**
 * Returns the number of nonzeros in A, or ACTIPM_STATUS_ERROR.
 */
ActipmInt actipm_getNumNz(const struct Actipm *solver);

/**
 * Copies a column's name into a buffer of ACTIPM_MAXIMUM_STRING_LENGTH bytes; a longer name is an
 * error. Columns that are not from a file are c0, c1 and so on.
 */
ActipmInt actipm_getColName(const struct Actipm *solver, ActipmInt col, char *name);

/**
 * Copies a row's name, as actipm_getColName does a column's. Rows that are not from a file are
 * r0, r1 and so on.
 */
ActipmInt actipm_getRowName(const struct Actipm *solver, ActipmInt row, char *name);

/**
 * Sets `presolve`, `crossover`, `prediction` or `strict`. Any value but 0 is true.
 */
ActipmInt actipm_setBoolOptionValue(struct Actipm *solver, const char *option, ActipmInt value);

/**
 * Sets `threads`, `iteration_limit` (INT32_MAX for none), or any other number.
 */
ActipmInt actipm_setIntOptionValue(struct Actipm *solver, const char *option, ActipmInt value);

/**
 * Sets `time_limit` (seconds for each call, or INFINITY), `memory_limit` (bytes),
 * `feasibility_tolerance`, `gap_tolerance`, or any other number.
 */
ActipmInt actipm_setDoubleOptionValue(struct Actipm *solver, const char *option, double value);

/**
 * Sets `method` to "large-scale", "simplex" or "working-set", or any other option from its text.
 */
ActipmInt actipm_setStringOptionValue(struct Actipm *solver, const char *option, const char *value);

/**
 * Sets the callback, or with NULL removes it. It is called on the thread that called actipm_run,
 * actipm_predict, actipm_getConflict or actipm_getRanging: with POLL at the start, and again
 * whenever there has been nothing to say for a moment. From within it, calls on this solver fail.
 */
ActipmInt actipm_setCallback(struct Actipm *solver, ActipmCallback callback, void *user_data);

/**
 * Solves the model, starting from the last optimum or from where the last run was stopped. A proof
 * that there is no optimum is OK too, so look at actipm_getModelStatus. It warns if a limit or the
 * callback stopped it, or if the answer holds only up to rounding.
 */
ActipmInt actipm_run(struct Actipm *solver);

/**
 * Returns an ACTIPM_MODEL_STATUS_*, or ACTIPM_STATUS_ERROR. A change to the model makes it NOTSET.
 */
ActipmInt actipm_getModelStatus(const struct Actipm *solver);

/**
 * Gives the last run's `ipm_iteration_count`, `crossover_iteration_count`,
 * `simplex_iteration_count`, `qp_iteration_count` or `working_set_round_count`.
 */
ActipmInt actipm_getIntInfoValue(const struct Actipm *solver, const char *info, ActipmInt *value);

/**
 * Returns the objective at the point that actipm_getSolution gives, or NaN if there is none.
 */
double actipm_getObjectiveValue(const struct Actipm *solver);

/**
 * Gives x, the reduced costs c + Qx - A'y, Ax, and y. A dual is the rate at which the objective,
 * in the model's own sense, changes with the active bound. After a stop it gives the last iterate,
 * if there was one, and warns.
 */
ActipmInt actipm_getSolution(const struct Actipm *solver,
                             double *col_value,
                             double *col_dual,
                             double *row_value,
                             double *row_dual);

/**
 * Gives the optimal basis of an LP, as ACTIPM_BASIS_STATUS_*.
 */
ActipmInt actipm_getBasis(const struct Actipm *solver,
                          ActipmInt *col_status,
                          ActipmInt *row_status);

/**
 * Gives the ACTIPM_SIDE_* that holds each column and row at the exact optimum of a QP.
 */
ActipmInt actipm_getActiveSet(const struct Actipm *solver,
                              ActipmInt *col_side,
                              ActipmInt *row_side);

/**
 * Sets the objective's sense to an ACTIPM_OBJ_SENSE_*.
 */
ActipmInt actipm_changeObjectiveSense(struct Actipm *solver, ActipmInt sense);

/**
 * Sets the objective's constant.
 */
ActipmInt actipm_changeObjectiveOffset(struct Actipm *solver, double offset);

/**
 * Sets the cost of a column.
 */
ActipmInt actipm_changeColCost(struct Actipm *solver, ActipmInt col, double cost);

/**
 * Sets the bounds of a column.
 */
ActipmInt actipm_changeColBounds(struct Actipm *solver, ActipmInt col, double lower, double upper);

/**
 * Sets the bounds of a row.
 */
ActipmInt actipm_changeRowBounds(struct Actipm *solver, ActipmInt row, double lower, double upper);

/**
 * Sets the costs of the columns in `set`. Both arrays have `num_set_entries` entries, in any
 * order; the last for a column holds.
 */
ActipmInt actipm_changeColsCostBySet(struct Actipm *solver,
                                     ActipmInt num_set_entries,
                                     const ActipmInt *set,
                                     const double *cost);

/**
 * Sets the bounds of the columns in `set`, as actipm_changeColsCostBySet does their costs.
 */
ActipmInt actipm_changeColsBoundsBySet(struct Actipm *solver,
                                       ActipmInt num_set_entries,
                                       const ActipmInt *set,
                                       const double *lower,
                                       const double *upper);

/**
 * Sets the bounds of the rows in `set`, as actipm_changeColsCostBySet does costs.
 */
ActipmInt actipm_changeRowsBoundsBySet(struct Actipm *solver,
                                       ActipmInt num_set_entries,
                                       const ActipmInt *set,
                                       const double *lower,
                                       const double *upper);

/**
 * Sets an entry of A. A new entry, or a zero, takes a pass over the matrix.
 */
ActipmInt actipm_changeCoeff(struct Actipm *solver, ActipmInt row, ActipmInt col, double value);

/**
 * Adds a column with `num_new_nz` entries. It takes a pass over the matrix, so add many by
 * actipm_addCols.
 */
ActipmInt actipm_addCol(struct Actipm *solver,
                        double cost,
                        double lower,
                        double upper,
                        ActipmInt num_new_nz,
                        const ActipmInt *index,
                        const double *value);

/**
 * Adds a row with `num_new_nz` entries. It takes a pass over the matrix, so add many by
 * actipm_addRows.
 */
ActipmInt actipm_addRow(struct Actipm *solver,
                        double lower,
                        double upper,
                        ActipmInt num_new_nz,
                        const ActipmInt *index,
                        const double *value);

/**
 * Adds columns, with their entries as in actipm_passLp. `cost`, `lower`, `upper` and `start` have
 * `num_new_col` entries.
 */
ActipmInt actipm_addCols(struct Actipm *solver,
                         ActipmInt num_new_col,
                         const double *cost,
                         const double *lower,
                         const double *upper,
                         ActipmInt num_new_nz,
                         const ActipmInt *start,
                         const ActipmInt *index,
                         const double *value);

/**
 * Adds rows, with their entries as in actipm_passLp. `lower`, `upper` and `start` have
 * `num_new_row` entries.
 */
ActipmInt actipm_addRows(struct Actipm *solver,
                         ActipmInt num_new_row,
                         const double *lower,
                         const double *upper,
                         ActipmInt num_new_nz,
                         const ActipmInt *start,
                         const ActipmInt *index,
                         const double *value);

/**
 * Makes the next run of an LP start from this basis. One that is singular, or has too many or too
 * few basic entries, is repaired.
 */
ActipmInt actipm_setBasis(struct Actipm *solver,
                          const ActipmInt *col_status,
                          const ActipmInt *row_status);

/**
 * Makes the next run start from this point, which need not be feasible. `row_dual` is optional.
 * `row_value` and `col_dual` follow from the other two, and are never read. The arguments are in
 * HiGHS's order, which is not that of actipm_getSolution.
 */
ActipmInt actipm_setSolution(struct Actipm *solver,
                             const double *col_value,
                             const double *row_value,
                             const double *col_dual,
                             const double *row_dual);

/**
 * Forgets the answer, the prediction and the start, so that the next run is a cold one.
 */
ActipmInt actipm_clearSolver(struct Actipm *solver);

/**
 * Says whether the last run proved the model infeasible by multipliers y, and gives them. The
 * largest y'Ax within the column bounds is below the smallest y'r for r within the row bounds. A
 * model in which a lower bound exceeds its upper bound has a conflict, but no ray.
 */
ActipmInt actipm_getDualRay(const struct Actipm *solver, ActipmInt *has_dual_ray, double *row_ray);

/**
 * Says whether the last run proved the model unbounded, and gives a direction along which x stays
 * feasible and the objective improves for ever.
 */
ActipmInt actipm_getPrimalRay(const struct Actipm *solver,
                              ActipmInt *has_primal_ray,
                              double *col_ray);

/**
 * After a run that ended as infeasible, finds bounds that cannot all hold, though without any one
 * of them the others can. It gives the ACTIPM_SIDE_* bits of each column and row. It warns if
 * fewer bounds might do, as when the time limit ends the search.
 */
ActipmInt actipm_getConflict(const struct Actipm *solver,
                             ActipmInt *col_sides,
                             ActipmInt *row_sides);

/**
 * Gives the ends of the range over which each cost, each row's lower bound and each row's upper
 * bound can move alone, while the optimal basis of an LP stays optimal. The two bounds of an
 * equation move together. It can take longer than the run did.
 */
ActipmInt actipm_getRanging(const struct Actipm *solver,
                            double *col_cost_down,
                            double *col_cost_up,
                            double *row_lower_down,
                            double *row_lower_up,
                            double *row_upper_down,
                            double *row_upper_up);

/**
 * Predicts which bounds are active at the optimum, without solving to the end. Of the options it
 * takes `time_limit` and `strict`. If it is stopped after a step or more, it keeps the prediction
 * so far, and warns. A model that is found to have no optimum is an error.
 */
ActipmInt actipm_predict(struct Actipm *solver);

/**
 * Gives what actipm_predict, or a run that was stopped, says of the bounds on one `side`,
 * ACTIPM_SIDE_LOWER or ACTIPM_SIDE_UPPER. An activity is an ACTIPM_ACTIVITY_*. Its confidence is
 * the probability that it is right, from 0.5 to 1, or NaN if the bound is absent.
 */
ActipmInt actipm_getPrediction(const struct Actipm *solver,
                               ActipmInt side,
                               ActipmInt *col_activity,
                               ActipmInt *row_activity,
                               double *col_confidence,
                               double *row_confidence);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ACTIPM_H */
