// The models for C, Odeint and deSolve; -DSITA, -DSEASONAL, -DAGE or -DSTIFF picks one.
// `real` is a double, or a vector of them where VECTOR_BYTES is set. `swept` is the parameter that varies.
#include <math.h>

#ifdef VECTOR_BYTES
typedef double real __attribute__((vector_size(VECTOR_BYTES)));
#else
typedef double real;
#endif

#define INLINE static inline __attribute__((always_inline))

// What depends on time alone is kept apart, so that a fixed-step solver can tabulate it for all rows.
INLINE double forcing(double t) {
#ifdef SEASONAL
  return 1 + 0.08 * cos(2 * M_PI * t);
#else
  return 1;
#endif
}

#if defined(SITA)
enum { STATES = 5, OBSERVED = 1 };
INLINE double initial(int i) { return i == 0 ? 999000 : i == 1 ? 1000 : 0; }

INLINE void rates(const real *__restrict y, real *__restrict dy, real swept, double season) {
  const double Lambda = 20000, mu = 0.02, theta = 0.2, gamma = 0.1, omega = 0.1;
  const double alpha = 0.05, p = 0.03, m = 0.1, d = 0.33;
  const real S = y[0], I = y[1], T1 = y[2], T2 = y[3], A = y[4];
  const real infection = swept * S * I / ((S + I) + (T1 + T2 + A));
  dy[0] = Lambda - mu * S - infection;
  dy[1] = infection - (theta + gamma + mu) * I;
  dy[2] = theta * I - (omega + alpha + mu) * T1;
  dy[3] = omega * T1 + m * A - (p + mu) * T2;
  dy[4] = gamma * I + alpha * T1 + p * T2 - (m + mu + d) * A;
}

#elif defined(SEASONAL)
enum { STATES = 3, OBSERVED = 2 };
INLINE double initial(int i) { return i == 0 ? 0.06 : 0.001; }

INLINE void rates(const real *__restrict y, real *__restrict dy, real swept, double season) {
  const double sigma = 365.0 / 8, gamma = 365.0 / 5, mu = 0.02;
  const real S = y[0], E = y[1], I = y[2];
  const real infection = swept * season * S * I;
  dy[0] = mu - mu * S - infection;
  dy[1] = infection - (sigma + mu) * E;
  dy[2] = sigma * E - (gamma + mu) * I;
}

#elif defined(AGE)
static const double sizes[] = {AGE_SIZES};
static const double weights[] __attribute__((aligned(64))) = {AGE_WEIGHTS};
enum { GROUPS = sizeof sizes / sizeof *sizes, STATES = 4 * GROUPS, OBSERVED = 2 * GROUPS };
INLINE double initial(int i) { return i < GROUPS ? sizes[i] - 10 : i / GROUPS == 2 ? 10 : 0; }

INLINE void rates(const real *__restrict y, real *__restrict dy, real swept, double season) {
  const double sigma = 1.0 / 3, gamma = 1.0 / 5;
  const real *S = y, *E = y + GROUPS, *I = y + 2 * GROUPS;
  // Column by column: the sums are then independent, and the compiler may vectorise across groups.
  real force[GROUPS];
  for (int a = 0; a < GROUPS; a++) force[a] = weights[a] * I[0];
  for (int b = 1; b < GROUPS; b++)
    for (int a = 0; a < GROUPS; a++) force[a] += weights[b * GROUPS + a] * I[b];
  for (int a = 0; a < GROUPS; a++) {
    const real infection = swept * S[a] * force[a];
    dy[a] = -infection;
    dy[GROUPS + a] = infection - sigma * E[a];
    dy[2 * GROUPS + a] = sigma * E[a] - gamma * I[a];
    dy[3 * GROUPS + a] = gamma * I[a];
  }
}

#elif defined(STIFF)
enum { STATES = 3, OBSERVED = 2 };
static const double supply = 1e4, death = 0.01, delta = 1, release = 3000, clearance = 23;
INLINE double initial(int i) { return i == 0 ? 1e6 : i == 2 ? 1e-3 : 0; }

INLINE void rates(const real *__restrict y, real *__restrict dy, real swept, double season) {
  const real T = y[0], I = y[1], V = y[2];
  dy[0] = supply - death * T - swept * V * T;
  dy[1] = swept * V * T - delta * I;
  dy[2] = release * I - clearance * V;
}

// Column by column, into a matrix of zeros.
INLINE void jacobian(const real *y, real *J, real swept) {
  const real T = y[0], V = y[2];
  J[0] = -death - swept * V, J[1] = swept * V;
  J[4] = -delta, J[5] = release;
  J[6] = -swept * T, J[7] = swept * T, J[8] = -clearance;
}
#endif
