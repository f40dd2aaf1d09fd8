# deSolve's lsoda in a loop, on a compiled model, with its compiled Jacobian where it has one.
# Arguments: LIBRARY SECONDS VALUES TIMES RTOLS ATOLS
library(deSolve)

arguments <- commandArgs(trailingOnly = TRUE)
numbers <- function(position) as.numeric(strsplit(arguments[position], ",")[[1]])
seconds <- numbers(2)
values <- numbers(3)
times <- c(0, numbers(4))
rtols <- numbers(5)
atols <- numbers(6)

dll <- dyn.load(arguments[1])[["name"]]
shape <- .C("describe", states = 0L, observed = 0L, PACKAGE = dll)
y <- .C("start", y = double(shape$states), PACKAGE = dll)$y
jacobian <- if (is.loaded("jac", PACKAGE = dll)) "jac"
jactype <- if (is.null(jacobian)) "fullint" else "fullusr"

solve_row <- function(value, rtol, atol) {
  path <- lsoda(y, times, "derivs", NULL, rtol = rtol, atol = atol, jacfunc = jacobian, jactype = jactype,
                hmax = 0, maxsteps = 1e5, dllname = dll, initfunc = NULL, rpar = value, ynames = FALSE)
  if (attr(path, "istate")[1] == 2) path[-1, 1 + shape$observed] else rep(NaN, length(times) - 1)
}

now <- function() as.numeric(Sys.time())

for (rung in seq_along(rtols)) {
  solve_row(values[1], rtols[rung], atols[rung])
  begin <- now()
  passes <- 0
  repeat {
    answers <- unlist(lapply(values, solve_row, rtols[rung], atols[rung]))
    passes <- passes + 1
    if (now() - begin >= seconds) break
  }
  cat(sprintf('\n{"seconds":%g,"answers":[%s]}\n',
              (now() - begin) / passes / length(values), paste(sprintf('"%.17g"', answers), collapse = ",")))
}
