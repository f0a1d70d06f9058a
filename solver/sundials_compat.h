/* What differs between SUNDIALS 6 and 7. */
#ifndef PLP_SOLVER_SUNDIALS_COMPAT_H
#define PLP_SOLVER_SUNDIALS_COMPAT_H

#include <kinsol/kinsol.h>
#include <nvector/nvector_serial.h>
#include <stdbool.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#if SUNDIALS_VERSION_MAJOR >= 7

/* Errors go to the context's handlers. KINSOL raises no warnings, so the logger is left alone: any
 * file given to it would hold a descriptor open for each solver. */
static inline bool plp_quiet_context(SUNContext *context) {
    return SUNContext_Create(SUN_COMM_NULL, context) == 0 &&
           SUNContext_ClearErrHandlers(*context) == 0;
}

static inline bool plp_quiet_kinsol(void *memory) { return memory != NULL; }

#else

static inline bool plp_quiet_context(SUNContext *context) {
    return SUNContext_Create(NULL, context) == 0;
}

/* Without a file, the default handler prints nothing. */
static inline bool plp_quiet_kinsol(void *memory) {
    return memory != NULL && KINSetErrFile(memory, NULL) == KIN_SUCCESS;
}

#endif

#endif
