import type { PackedColumn, PackedProbe } from "./draw/probe.js";

/** Runs in the reader's browser, as its own source text, so it can use nothing from outside itself. */
function enliven(): void {
  const readout = document.getElementById("readout") as HTMLElement;
  const marker = document.getElementById("marker") as HTMLElement;
  const bytes = new DataView(new ArrayBuffer(8));
  const decoded = new Map<string, string>();

  function cellText({ numbers, words, codes }: PackedColumn, row: number): string {
    if (numbers === undefined) return words?.[(codes?.charCodeAt(row) ?? 0) - 48] ?? "";
    const binary = decoded.get(numbers) ?? atob(numbers);
    decoded.set(numbers, binary);
    for (let byte = 0; byte < 5; byte++) bytes.setUint8(byte, binary.charCodeAt(5 * row + byte));
    const value = Number(bytes.getFloat64(0).toPrecision(6));
    if (Number.isNaN(value)) return "none";
    return value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e9) ? value.toExponential() : String(value);
  }

  function line(column: PackedColumn, row: number): string {
    const text = cellText(column, row);
    return text && `${column.name} = ${text}`;
  }

  /** The lines to show, and the box to mark: its centre and its size. */
  function read({ box, columns, cells, xs = [], ys }: PackedProbe, x: number, y: number) {
    const linesAt = (row: number) => columns.map((column) => line(column, row));
    if (cells) {
      const [width, height] = [box.width / cells.width, box.height / cells.height];
      const i = Math.min(cells.width - 1, Math.floor(x / width));
      const j = Math.min(cells.height - 1, Math.floor((box.height - y) / height));
      const lines = [line(cells.across, i), line(cells.up, j), ...linesAt(j * cells.width + i)];
      return { lines, mark: [(i + 0.5) * width, box.height - (j + 0.5) * height, width, height] };
    }
    const distance = (row: number) => Math.hypot(xs[row] - x, ys ? ys[row] - y : 0);
    const row = xs.reduce((best, _, at) => (distance(at) < distance(best) ? at : best), 0);
    if (xs.length === 0) return undefined;
    return { lines: linesAt(row), mark: ys ? [xs[row], ys[row], 9, 9] : [xs[row], box.height / 2, 0, box.height] };
  }

  function hide(): void {
    readout.hidden = true;
    marker.hidden = true;
  }

  function show(svg: SVGSVGElement, probes: PackedProbe[], { clientX, clientY }: PointerEvent): void {
    const { left, top, width } = svg.getBoundingClientRect();
    const zoom = width / svg.viewBox.baseVal.width;
    const [x, y] = [(clientX - left) / zoom, (clientY - top) / zoom];
    const probe = probes.find(
      ({ box }) => x >= box.left && x <= box.left + box.width && y >= box.top && y <= box.top + box.height,
    );
    const found = probe && read(probe, x - probe.box.left, y - probe.box.top);
    readout.hidden = !found;
    marker.hidden = !found;
    if (!probe || !found) return;
    readout.textContent = [probe.title, ...found.lines].filter(Boolean).join("\n");
    const beside = (at: number, size: number, room: number) =>
      `${at + 16 + size < room ? at + 16 : Math.max(0, at - 16 - size)}px`;
    readout.style.left = beside(clientX, readout.offsetWidth, document.documentElement.clientWidth);
    readout.style.top = beside(clientY, readout.offsetHeight, innerHeight);
    marker.style.left = `${left + (probe.box.left + found.mark[0]) * zoom}px`;
    marker.style.top = `${top + (probe.box.top + found.mark[1]) * zoom}px`;
    marker.style.width = `${found.mark[2] * zoom}px`;
    marker.style.height = `${found.mark[3] * zoom}px`;
  }

  function save(svg: SVGSVGElement, name: string): void {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" }));
    link.download = `${name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "")}.svg`;
    link.click();
  }

  for (const figure of document.querySelectorAll("figure")) {
    const svg = figure.querySelector("svg") as SVGSVGElement;
    const probes: PackedProbe[] = JSON.parse(figure.querySelector("script")?.textContent ?? "[]");
    svg.addEventListener("pointermove", (event) => show(svg, probes, event));
    svg.addEventListener("pointerdown", (event) => show(svg, probes, event));
    svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hide());
    figure.querySelector("button")?.addEventListener("click", () => save(svg, svg.ariaLabel ?? "figure"));
  }
}

export const SCRIPT = `(${enliven})();`;
