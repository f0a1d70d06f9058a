/* The names that a key such as `fluid` takes in a result. */
#ifndef PLP_PRESENT_REPORT_NAMES_H
#define PLP_PRESENT_REPORT_NAMES_H

#include "io/table/table.h"

enum { PLP_MOST_NAMES = 64 };

typedef struct plp_name_set {
    const char *items[PLP_MOST_NAMES];
    size_t count;
} plp_name_set;

/* Those in the column `name`, where an empty cell or no column stands for the design's. */
plp_name_set plp_names_used(const plp_table *table, const char *name, const plp_design *design);

#endif
