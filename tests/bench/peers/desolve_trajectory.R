# A trajectory by each of deSolve's suitable solvers, as JSON. It runs in a folder that holds the compiled right side.
library(deSolve)
given <- as.numeric(commandArgs(trailingOnly = TRUE))
times <- seq(0, given[1], by = given[2])
dyn.load(paste0("mackey_glass", .Platform$dynlib.ext))

run <- function(method) {
  solve <- function() {
    dede(c(x = 0.5), times, "rate", NULL, method = method, dllname = "mackey_glass", initfunc = NULL,
         rtol = given[3], atol = given[3], maxsteps = 1e6)
  }
  seconds <- replicate(given[4], system.time(solve())[["elapsed"]])
  numbers <- function(values) paste(sprintf("%.17g", values), collapse = ",")
  sprintf('{"method":"%s","seconds":[%s],"x":[%s]}', method, numbers(seconds), numbers(solve()[, "x"]))
}
cat("[", paste(sapply(c("lsoda", "lsode", "vode"), run), collapse = ","), "]\n")
