/* What the headings of a design list or a measurement file mean. */
#ifndef PLP_IO_POINTS_COLUMNS_H
#define PLP_IO_POINTS_COLUMNS_H

#include "io/points/names.h"
#include "io/points/reader.h"

typedef struct plp_point_field {
    plp_point_column column;
    size_t source;         /* the column of the file or table */
    plp_notation notation; /* of its text cells */
    plp_text name;         /* holds column.name */
    const char *heading;   /* as written, if the field has another name; else NULL */
    const struct plp_point_field *partners; /* the further columns of its mean */
    size_t partner_count;
} plp_point_field;

typedef struct plp_point_fields {
    plp_point_field *items;
    size_t count;
    plp_point_field *partners;
    size_t partner_count;
    size_t
        step_status; /* in the output of `reduce`, the field of each step's status; else SIZE_MAX */
    bool earlier_results; /* the file is the output of a job */
} plp_point_fields;

/* Gives each column its role. Those of an earlier job's results, and those with neither a heading
 * nor cells, get no field. Free the fields even after a failure. */
plp_code plp_point_fields_make(plp_case *study, const plp_row_reader *rows,
                               plp_point_fields *fields, plp_error *error);
void plp_point_fields_free(plp_point_fields *fields);

#endif
