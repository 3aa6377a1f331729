/* Mackey-Glass with a delay of 10, as a compiled right side for deSolve's dede. */
#include <R.h>
#include <R_ext/Rdynload.h>

static void (*lagvalue)(double, int *, int, double *);

void rate(int *count, double *t, double *x, double *slope, double *outputs, int *sizes) {
  double past = 0.5;
  int variable = 0;
  if (!lagvalue) lagvalue = (void (*)(double, int *, int, double *))R_GetCCallable("deSolve", "lagvalue");
  if (*t > 10) lagvalue(*t - 10, &variable, 1, &past);
  double square = past * past, fourth = square * square;
  slope[0] = 0.2 * past / (1 + fourth * fourth * square) - 0.1 * x[0];
}
