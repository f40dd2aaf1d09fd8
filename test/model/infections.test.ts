import { describe, expect, it } from "vitest";
import { parseModel } from "../../src/model/load.js";
import { systemOf } from "../../src/model/system.js";
import { Transmission } from "../../src/model/transmission.js";
import { check } from "../../src/studies/check.js";

const VALUES = "beta = 0.3; gamma = 0.1; mu = 0.05; eps = 0.5; k = 2\n";
const checked = (text: string) => check(parseModel(VALUES + text));
const newIn = (text: string) => checked(text).newInfections.map(({ compartment, term }) => `${compartment}: ${term}`);
const notesOn = (text: string) => checked(text).notes.filter((note) => !/^Nothing uses|^Nobody is/.test(note));

describe("new infections in an equation", () => {
  it.each([
    ["beta*S*I - gamma*I", ["beta*S*I"]],
    ["force*S - gamma*I", ["force*S"]],
    ["(1 - eps)*beta*S*I - gamma*I", ["(1 - eps)*beta*S*I"]],
    ["beta*(1 - I - V)*I - gamma*I", ["beta*(1 - I - V)*I"]],
    ["beta*(S + eps*V)*I - gamma*I", ["beta*(S + eps*V)*I"]],
    ["(beta*S - gamma)*I - mu*I", ["beta*S*I"]],
    ["-(gamma + mu - beta*S/N)*I", ["beta*S/N*I"]],
    ["gamma*(k*S - 1)*I", ["gamma*k*S*I"]],
    ["k*(beta*S*I - gamma*I)", ["k*beta*S*I"]],
    ["beta*S*I - mu*N*I", ["beta*S*I"]],
    ["beta*S*I + mu*I - gamma*I", ["beta*S*I"]],
    ["beta*S*I + new(mu*I) - gamma*I", ["new(mu*I)"]],
    ["(new(beta*(1 - I)) - gamma)*I", ["new(beta*(1 - I))*I"]],
    ["beta*(1 - I)*I - gamma*I", []],
  ])("of I' = %s are %j", (rate, terms) => {
    const text = `N = S + V + I\nforce = beta*I/N\nS' = 0\nV' = 0\nI' = ${rate}\ninfected I`;
    expect(newIn(text)).toEqual(terms.map((term) => `I: ${term}`));
  });

  it("leave out a transfer whose rate depends on the population", () => {
    const text = "N = S + E + I\nS' = -beta*S*I\nE' = beta*S*I - k*E/N\nI' = k*E/N - gamma*I\ninfected E, I";
    expect(newIn(text)).toEqual(["E: beta*S*I"]);
  });

  it("include the infection that uses up a virus", () => {
    const text = "T' = -(k*V + beta*I)*T\nI' = k*V*T + beta*I*T - mu*I\nV' = gamma*I - k*V*T\ninfected I, V";
    expect(newIn(text)).toEqual(["I: k*V*T", "I: beta*I*T"]);
  });
});

describe("new infections among flows", () => {
  const FLOWS = "S -> E : beta*S*I\nE -> I : k*E*S\nI -> R : gamma*I\ninfected E, I\n";

  it("lead from the uninfected to the infected", () => {
    expect(newIn(`${FLOWS}-> E : mu*I`)).toEqual(["E: beta*S*I"]);
  });

  it("are the marked ones alone, once there is a mark", () => {
    expect(newIn(`${FLOWS}-> E : new(mu*I)`)).toEqual(["E: new(mu*I)"]);
  });
});

describe("the infected at the start", () => {
  const originsIn = (text: string) => {
    const model = parseModel(VALUES + text);
    const origins = [...new Transmission(systemOf(model)).origins()];
    return origins.map(([k, from]) => `${model.compartments[k]} from ${from.map((j) => model.compartments[j])}`);
  };

  it("go back along the chain of infection", () => {
    const text =
      "N = S + V + E + I + R\nS' = -beta*S*I/N\nV' = -eps*beta*V*I/N\nE' = beta*(S + eps*V)*I/N - (k + mu)*E\n" +
      "I' = k*E - gamma*I\nR' = gamma*I\ninfected E, I";
    expect(originsIn(text)).toEqual(["E from S,V", "I from S,V"]);
  });

  it("stay within their species, and shed virus goes nowhere", () => {
    const text =
      "Sh' = -beta*Sh*Iv*(Sv + Iv)\nIh' = beta*Sh*Iv*(Sv + Iv) - gamma*Ih\nSv' = -k*Sv*Ih\nIv' = k*Sv*Ih - mu*Iv\n" +
      "W' = eps*Ih - mu*W\ninfected Ih, Iv, W";
    expect(originsIn(text)).toEqual(["Ih from Sh", "Iv from Sv", "W from "]);
  });
});

describe("notes", () => {
  const SIR = "S' = -beta*S*I\nR' = gamma*I\nS(0) = 1\ninfected I\n";

  it.each([
    ["I' = beta*S*I - gamma*I + mu*I", /No compartment loses the gain mu\*I in I/],
    ["I' = beta*S*I - gamma*I + mu", /I gains mu\. R0 does not apply/],
    ["I' = beta*S*I - gamma*I + mu*R", /I gains mu\*R/],
    ["I' = beta*S*I - gamma*R", /The loss of gamma\*R from I goes on when that compartment is empty/],
    ["I' = beta*S*I - if(I > 0, gamma, 0)", /switches on with the first infected/],
    ["I' = -gamma*I", /No term counts as a new infection/],
    ["I' = beta*S*I*cos(t) - gamma*I", /depends on t: R0 and the equilibria take its rates at t = 0/],
    ["I' = beta*S*I - gamma*I\nat 5: S = 0", /has events/],
    ["I' = beta*S*I - gamma*I*I/(I + R)", /the rate of I is not a finite number/],
    ["I' = beta*S*I - gamma*I\nx = 1/(k - 2)", /The value of x is not a finite number/],
    ["I' = beta*S*I - gamma*I\nR(0) = -1", /The initial value of R is negative/],
  ])("speak of %j", (lines, note) => {
    expect(notesOn(SIR + lines)).toEqual([expect.stringMatching(note)]);
  });

  it("speak of a flow that ignores its source, of what is unused, and of a start without infection", () => {
    expect(checked("S -> I : beta*S*I\nI -> R : gamma\ninfected I").notes).toEqual([
      expect.stringMatching(/^model:3:1: This flow does not depend on I/),
      "Nothing uses mu, eps, k.",
      expect.stringMatching(/^Nobody is infected at the start/),
    ]);
  });

  it("speak of a flow for one stratum, which adds to the general one", () => {
    const text = "index a in 1..3\nS[a] -> I[a] : beta*S[a]\nS[2] -> I[2] : k*S[2]\nS[a] -> I[a] : mu*S[a]*I[a]";
    expect(notesOn(text)).toEqual([expect.stringMatching(/^model:4:1: This flow adds to the one from S\[2\]/)]);
  });

  it("speak of a number that is subtracted from the susceptible, unless the term is marked", () => {
    const rest = "\nS' = -beta*(S - k)*I\ninfected I";
    expect(notesOn(`I' = beta*(S - k)*I - gamma*I${rest}`)).toEqual([expect.stringMatching(/counts as a way out/)]);
    expect(notesOn(`I' = new(beta*(S - k)*I) - gamma*I${rest}`)).toEqual([]);
    expect(notesOn("S' = -beta*S*I\nI' = (beta*S - gamma)*I\ninfected I")).toEqual([]);
  });

  it("are silent on progression that is written in parts", () => {
    const text =
      "S' = -beta*S*I\nE' = beta*S*I - (k + mu)*E\nI' = eps*k*E - gamma*I\nA' = (1 - eps)*k*E - gamma*A\ninfected E, I, A";
    expect(notesOn(text)).toEqual([]);
  });
});
