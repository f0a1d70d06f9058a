/* Solves one design. Every job goes through here. */
#ifndef PLP_SOLVER_POINT_H
#define PLP_SOLVER_POINT_H

#include "models/design.h"
#include "models/profile.h"
#include "models/result.h"
#include "solver/prober.h"

/* A KINSOL with its context, and the last solution as a warm start. One for each thread. */
typedef struct plp_solver plp_solver;

plp_solver *plp_solver_create(void); /* NULL without memory */
void plp_solver_free(plp_solver *solver);

/* Lets a costly model report, stop and use idle cores. The host must outlive its use; NULL is none.
 */
void plp_solver_host(plp_solver *solver, const plp_host *host);

/* Marching this very design in time fills the recording; the probes of a search do not. */
struct plp_recording;
void plp_solver_record(plp_solver *solver, const plp_design *design,
                       struct plp_recording *recording);

/* Drops the warm start. What follows depends, to the bit, only on the designs solved since. */
void plp_solver_forget(plp_solver *solver);

/* Checks and solves a design; a steady model allocates nothing. `error` (may be NULL) is written
 * only when the status is PLP_INVALID_INPUT. `max_power` asks for that output too. */
void plp_solver_solve(plp_solver *solver, const plp_design *design, bool max_power,
                      plp_result *result, plp_error *error);

/* The same, with a choice of limits to find. */
void plp_solver_search(plp_solver *solver, const plp_design *design, const plp_searches *searches,
                       plp_result *result, plp_error *error);

/* The profile of the last design solved. False unless a loop model gave PLP_OK. */
bool plp_solver_profile(const plp_solver *solver, plp_station stations[PLP_STATIONS]);

#endif
