// Boost.Odeint on fixed-size arrays, so that its steppers inline the model and allocate nothing.
#include <array>
#include <boost/numeric/odeint/stepper/generation/generation_controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/generation/generation_runge_kutta_dopri5.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <string>
#include <vector>

#include "job.h"
#include "models.h"

namespace odeint = boost::numeric::odeint;
using State = std::array<double, STATES>;

static List values, answers, times;
static int steps;
static double step, relative, absolute;
static std::vector<double> seasons;

static State start() {
  State y;
  for (int i = 0; i < STATES; i++) y[i] = initial(i);
  return y;
}

// Flattening inlines the whole stepper, which GCC otherwise leaves as calls.
__attribute__((flatten)) static void rk4_pass() {
  const double h = step, halves_per_time = 2 / h;
  odeint::runge_kutta4<State> stepper;
  for (int row = 0; row < values.count; row++) {
    const auto system = [=, swept = values.at[row]](const State &y, State &dy, double t) {
      rates(y.data(), dy.data(), swept, seasons[int(t * halves_per_time + 0.5)]);
    };
    State y = start();
    for (int n = 0; n < steps; n++) stepper.do_step(system, y, n * h, h);
    answers.at[row] = y[OBSERVED];
  }
}

__attribute__((flatten)) static void dopri5_pass() {
  auto stepper = odeint::make_controlled(absolute, relative, odeint::runge_kutta_dopri5<State>());
  answers.count = 0;
  for (int row = 0; row < values.count; row++) {
    const auto system = [swept = values.at[row]](const State &y, State &dy, double t) {
      rates(y.data(), dy.data(), swept, forcing(t));
    };
    State y = start();
    double t = 0, h = 1e-3 * times.at[0];
    stepper.reset();
    for (int stop = 0; stop < times.count; stop++) {
      // A loose tolerance can let the solution blow up, which shrinks the step to nothing.
      while (t < times.at[stop] && t + h > t) {
        h = std::min(h, times.at[stop] - t);
        stepper.try_step(system, y, t, h);
      }
      answers.at[answers.count++] = y[OBSERVED];
    }
  }
}

// Arguments: rk4 SECONDS VALUES STEP STEPS, or dopri5 SECONDS VALUES TIMES RTOLS ATOLS
int main(int argc, char **argv) {
  const double seconds = atof(argv[2]);
  values = read_list(argv[3]);
  if (std::string(argv[1]) == "rk4") {
    step = atof(argv[4]);
    steps = atoi(argv[5]);
    for (int half = 0; half <= 2 * steps; half++) seasons.push_back(forcing(half * step / 2));
    answers.count = values.count;
    measure(rk4_pass, values.count, seconds, &answers);
    return 0;
  }
  times = read_list(argv[4]);
  const List rtols = read_list(argv[5]), atols = read_list(argv[6]);
  for (int rung = 0; rung < rtols.count; rung++) {
    relative = rtols.at[rung];
    absolute = atols.at[rung];
    measure(dopri5_pass, values.count, seconds, &answers);
  }
}
