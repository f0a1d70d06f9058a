/* The format that a file's name asks for. */
#include "base/error.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Endings that promise what a table is not. Any other gets CSV. Each list starts and ends in a
 * space. */
static const struct {
    const char *endings, *advice;
} foreign[] = {
    {" svg png pdf jpg jpeg gif eps tif tiff ", "use --plot, for .svg, .png or .pdf"},
    {" html htm docx doc odt pptx md tex ", "use --report, for .html"},
    {" ini ", "only init, optimize and calibrate write a case"},
    {" xlsx xlsm xls ods tsv ", "spreadsheets open .csv"},
    {" step stp iges igs stl dwg obj 3mf sat x_t sldprt ", "solve -o FILE.dxf draws the pipe"},
    {" fmu mo mat sdf slx ", "sweep --format modelica writes tables for a system model"},
    {" vtk vtu vtp vti vtr vts cgns msh xdmf ", "--profile FILE.csv has the state along the pipe"},
    {" h5 hdf5 hdf nc npy npz parquet feather arrow pkl pickle db sqlite xml yaml yml toml ",
     "convert the .csv, or use the Python package"},
    {" gz bz2 xz zst zip tar 7z ", "write to standard output with --format csv, and compress that"},
};

static bool lists(const char *endings, const char *ending) {
    const size_t length = strlen(ending);
    for (const char *at = endings; at[1] != '\0'; at = strchr(at + 1, ' ')) {
        if (strcspn(at + 1, " ") == length && strncasecmp(at + 1, ending, length) == 0) {
            return true;
        }
    }
    return false;
}

plp_code plp_format_for_path(const char *path, const char **format, plp_error *error) {
    if (path == NULL || format == NULL) {
        return PLP_REFUSE(error, "plp_format_for_path needs a path and a place for the format");
    }
    const char *dot = strrchr(path, '.');
    const char *ending = dot != NULL ? dot + 1 : "";
    for (size_t i = 0; i < PLP_COUNT(foreign); i++) {
        if (lists(foreign[i].endings, ending)) {
            return PLP_REFUSE(error, "%s: results are written as .csv, .json or .txt; %s", path,
                              foreign[i].advice);
        }
    }
    static const char *const own[][2] = {{"json", "json"}, {"txt", "table"}, {"dxf", "dxf"}};
    *format = "csv";
    for (size_t i = 0; i < PLP_COUNT(own); i++) {
        *format = strcasecmp(ending, own[i][0]) == 0 ? own[i][1] : *format;
    }
    return PLP_SUCCESS;
}
