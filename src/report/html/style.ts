export const STYLE = `
:root { color-scheme: light; }
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 920px; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.7rem; margin-bottom: 0.2rem; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #ddd; overflow-wrap: anywhere; }
h3 { font-size: 1rem; margin-bottom: 0.3rem; }
.lead, figcaption, footer { color: #555; }
.lead { margin-top: 0; }
.note { border-left: 4px solid #e69f00; background: #fdf6e7; padding: 0.4rem 0.8rem; white-space: pre-line; overflow-wrap: anywhere; }
.excerpt { white-space: pre-wrap; font: 13px/1.5 ui-monospace, Consolas, monospace; }
.scroll { overflow: auto; max-height: 36rem; margin: 1rem 0; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.7rem; text-align: left; border-bottom: 1px solid #e5e5e5; }
th { border-bottom-color: #888; position: sticky; top: 0; background: #fff; }
.number { text-align: right; white-space: nowrap; }
figure { margin: 1.6rem 0; break-inside: avoid; }
figure > svg { display: block; max-width: 100%; height: auto; }
figcaption { font-size: 0.9rem; margin-top: 0.3rem; overflow-wrap: anywhere; }
figcaption b { color: #1a1a1a; }
button { font: inherit; font-size: 0.8rem; cursor: pointer; }
summary { cursor: pointer; }
pre { background: #f5f5f5; padding: 0.8rem; overflow-x: auto; font: 13px/1.5 ui-monospace, Consolas, monospace; }
pre.command { white-space: pre-wrap; overflow-wrap: anywhere; }
.formula { overflow-x: auto; padding: 0.4rem 0; }
math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", math; font-size: 1.05rem; }
.formula math { display: inline math; math-style: normal; }
#readout, #marker { position: fixed; pointer-events: none; }
#readout { background: #fff; border: 1px solid #888; border-radius: 3px; padding: 0.3rem 0.6rem; font-size: 13px; white-space: pre; box-shadow: 0 1px 4px #0003; }
#marker { box-sizing: border-box; border: 1px solid #000; box-shadow: 0 0 0 1px #fff; transform: translate(-50%, -50%); }
footer { font-size: 0.8rem; margin: 2rem 0; }
@media print { button, #readout, #marker { display: none; } .scroll { max-height: none; } }
`;
