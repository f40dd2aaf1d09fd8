import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { episweep, scratchFolder, succeed } from "../store/support.js";

const folder = scratchFolder();
const words = (line: string) => ["bifurcate", ...line.split(" ")];

it("prints the points, the branches and a diagram", async () => {
  const text = await succeed(words("sis-vaccine --vary beta=20:70"));
  expect(text).toMatch(/fold +32\.43999167 /);
  expect(text).toMatch(/transcritical, backward +52\.08666667 +1 /);
  expect(text).toMatch(/endemic +unstable from 52\.087 to 32\.44, stable to 70/);
  expect(text).toMatch(/0 ┤●+T·+\n/);
});

it("gives JSON, and the same branches in a file", async () => {
  const out = join(folder, "branches.csv");
  const result = JSON.parse(
    await succeed([...words("sis-vaccine --vary beta=1/2:70 --set sigma=1 --json --out"), out]),
  );
  expect(result.points).toMatchObject([
    { type: "transcritical", direction: "forward", parameters: { beta: expect.closeTo(12.02, 9) } },
  ]);
  const [header, ...rows] = readFileSync(out, "utf8").trim().split("\n");
  expect(header).toBe("branch,kind,beta,S,V,I,R0,stable,stability,bifurcation");
  expect(rows).toHaveLength(result.branches[0].points.length + result.branches[1].points.length);
  const [branch, kind, beta, , , I, , stable] = rows[rows.length - 1].split(",");
  expect([branch, kind, beta, Number(I), stable]).toEqual([
    "1",
    "endemic",
    "70",
    expect.closeTo(1 - 12.02 / 70, 10),
    "true",
  ]);
});

it("draws the plane of two parameters", async () => {
  const text = await succeed(words("sis-vaccine --vary beta=10:70 --vary phi=0:5"));
  expect(text).toContain("at phi = 3");
  expect(text).toMatch(/R0 = 1 +from \(12\.02, 0\)/);
  expect(text).toContain("R R0 = 1   F fold");
});

it("does not take finding no equilibrium for there being none", async () => {
  writeFileSync(join(folder, "restless.epi"), "p = 1\nx' = p + x^2\n");
  expect(await succeed(["bifurcate", join(folder, "restless.epi"), "--vary", "p=1:2"])).toContain(
    "does not show that there is none",
  );
});

it.each([
  ["sir", "--vary 'beta=0:0.6'"],
  ["sir --vary beta", "--vary beta=0:1"],
  ["sir --vary beta=0:1:50", "There is no count"],
  ["sir --vary beta=1:1", "single value"],
  ["sir --vary bta=0:1", '"beta"'],
  ["sir --vary I=0:1", "I(0)"],
  ["sir --vary beta=0:1 --vary beta=0:2", "twice"],
  ["sir --vary beta=0:1 --vary gamma=0:1 --vary I(0)=1:2", "one parameter or two"],
  ["sir --vary beta=0:1 --set beta=0.5", "both set and varied"],
  ["sir --vary beta=0:1 --vary gamma=0:1 --set gamma=2", "outside its range"],
  ["seir-age --vary N=1:2 --vary N[1]=1:2", "same parameter"],
  ["sir --vary beta=0:1 --out branches.txt", ".csv"],
])("refuses %s with exit status 2 and a mend", async (line, mend) => {
  const { code, stdout, stderr } = await episweep(words(line));
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(mend);
});
