// A model as the shared library that deSolve calls. The swept parameter comes in `rpar`, the start of `yout`.
#include "models.h"

void describe(int *states, int *observed) { *states = STATES, *observed = OBSERVED + 1; }

void start(double *y) {
  for (int i = 0; i < STATES; i++) y[i] = initial(i);
}

void derivs(int *neq, double *t, double *y, double *dy, double *yout, int *ip) { rates(y, dy, yout[0], forcing(*t)); }

#ifdef STIFF
void jac(int *neq, double *t, double *y, int *ml, int *mu, double *pd, int *rows, double *yout, int *ip) {
  jacobian(y, pd, yout[0]);
}
#endif
