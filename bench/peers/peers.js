// Every peer: what it needs, and how it is called. Each method gives timings in seconds per row, with answers.
import { timeJavaScript } from "./javascript.js";
import { build, findPython, once, peerFile, probe, run } from "./tools.js";

/** Something that may be installed. `find` gives its version, or nothing. */
function tool(needs, find) {
  const version = once(find);
  return { needs, version, isInstalled: () => version() !== undefined };
}

function pythonPackage(needs) {
  const python = once(() => findPython(needs.toLowerCase()));
  return {
    ...tool(needs, () => python()?.version),
    script: (file, args) => run(python().command, [peerFile(`python/${file}`), ...args], python().env),
  };
}

const cc = tool("a C compiler", () => probe("cc", ["--version"])?.split("\n")[0]);
const boost = tool("a C++ compiler and Boost", () =>
  probe("c++", ["-E", "-P", "-x", "c++", "-"], "#include <boost/version.hpp>\nBOOST_LIB_VERSION")?.replaceAll('"', ""),
);
const desolve = tool(
  "R, deSolve and a C compiler",
  () => cc.version() && probe("Rscript", ["-e", 'cat(format(packageVersion("deSolve")))']),
);
const numpy = pythonPackage("NumPy");
const scipy = pythonPackage("SciPy");
const numba = pythonPackage("Numba");

/** The version of each tool that is installed. */
export function peerVersions() {
  const tools = { "C:": cc, Boost: boost, NumPy: numpy, SciPy: scipy, Numba: numba, deSolve: desolve };
  return Object.entries(tools).flatMap(([name, { version }]) => (version() ? `${name} ${version()}` : []));
}

const odeint = (model, args) => run(build("c++", "odeint.cpp", model), args);
const nativeRk4 = (model, args, flags) => run(build("cc", "rk4.c", model, { flags }), args)[0];

// rk4(model, seconds, values, step, steps)
export const SCALAR_C = { ...cc, name: "scalar C", rk4: (model, ...args) => nativeRk4(model, args) };
export const VECTOR_C = {
  ...cc,
  name: "vectorised C, the machine's limit",
  rk4: (model, ...args) => nativeRk4(model, args, ["-DVECTORISED"]),
};
export const NARROW_C = {
  ...cc,
  name: "vectorised C, held to WebAssembly's instructions",
  rk4: (model, ...args) =>
    nativeRk4(model, args, ["-DVECTORISED", "-DNARROW", "-ffp-contract=off", "-fno-tree-vectorize"]),
};
export const ODEINT_RK4 = { ...boost, name: "Odeint RK4", rk4: (model, ...args) => odeint(model, ["rk4", ...args])[0] };
export const NUMBA = { ...numba, name: "Numba", rk4: (...args) => numba.script("numba_rk4.py", args)[0] };
export const JAVASCRIPT = { name: "tuned JavaScript", isInstalled: () => true, rk4: timeJavaScript };
export const NUMPY = {
  ...numpy,
  name: "batched NumPy",
  rk4: (...args) => numpy.script("numpy_rk4.py", args)[0],
  // r0(model, seconds, firstAxis, secondAxis)
  r0: (...args) => numpy.script("numpy_r0.py", args)[0],
};

// ladder(model, seconds, values, times, rtols, atols) gives a result for each pair of tolerances.
export const DOPRI5 = {
  ...boost,
  name: "Odeint dopri5",
  ladder: (model, ...args) => odeint(model, ["dopri5", ...args]),
};
export const DESOLVE = {
  ...desolve,
  name: "deSolve lsoda, compiled model",
  ladder(model, ...args) {
    const library = build("cc", "desolve.c", model, { flags: ["-shared", "-fPIC"], suffix: ".so" });
    return run("Rscript", [peerFile("desolve.R"), library, ...args]);
  },
};
const scipyLoop = (name, method) => ({
  ...scipy,
  name,
  ladder: (...args) => scipy.script("scipy_loop.py", [method, ...args]),
});
export const SCIPY_ODEINT = scipyLoop("SciPy odeint (LSODA)", "odeint");
export const SCIPY_SOLVE_IVP = scipyLoop("SciPy solve_ivp (DOP853)", "solve_ivp");

// regimes(seconds, betas, thetas)
export const SCIPY_FSOLVE = {
  ...scipy,
  name: "SciPy fsolve and eigvals",
  regimes: (...args) => scipy.script("scipy_regime.py", args)[0],
};
