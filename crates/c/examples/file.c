/* Reading and writing models. It makes two files in the current folder, and removes them. */
#include <actipm.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(it) ((it) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #it), exit(1)))
#define OK(call) CHECK((call) == ACTIPM_STATUS_OK)
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-7)

int main(void) {
    const char *lp = "actipm-example.lp", *mps = "actipm-example.mps";
    FILE *file = fopen(lp, "w");
    CHECK(file);
    fputs("Maximize\n 3 chairs + 2 stools\nSubject To\n wood: 2 chairs + 2 stools <= 9\nGeneral\n chairs\nEnd\n", file);
    CHECK(fclose(file) == 0);

    Actipm *solver = actipm_create();
    CHECK(actipm_readModel(solver, lp) == ACTIPM_STATUS_WARNING);
    CHECK(strstr(actipm_getMessage(solver), "integer columns are relaxed"));
    OK(actipm_run(solver));
    NEAR(actipm_getObjectiveValue(solver), 13.5);

    /* chairs <= 4 */
    const double lower = -INFINITY, upper = 4, one = 1;
    const ActipmInt zero = 0;
    OK(actipm_addRows(solver, 1, &lower, &upper, 1, &zero, &zero, &one));
    OK(actipm_writeModel(solver, lp));
    OK(actipm_writeModel(solver, mps));
    for (int k = 0; k < 2; k++) {
        char name[ACTIPM_MAXIMUM_STRING_LENGTH];
        OK(actipm_readModel(solver, k ? mps : lp));
        CHECK(remove(k ? mps : lp) == 0);
        OK(actipm_run(solver));
        NEAR(actipm_getObjectiveValue(solver), 13);
        OK(actipm_getColName(solver, 1, name));
        CHECK(strcmp(name, "stools") == 0);
        OK(actipm_getRowName(solver, 1, name));
        CHECK(strcmp(name, "r1") == 0);
    }
    actipm_destroy(solver);
    return 0;
}
