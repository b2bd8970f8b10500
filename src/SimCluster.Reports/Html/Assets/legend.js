'use strict';

// A chart's legend, as buttons under it. Plotly's own takes its room from the chart, and cannot be reached by keyboard.
const legendButtons = (() => {
  const dashes = { dash: '5 3', dot: '2 2', dashdot: '6 2 2 2', longdash: '9 3' };

  // Each is drawn about the point (11, 6).
  const symbols = {
    'circle-open': 'M7 6a4 4 0 1 0 8 0a4 4 0 1 0 -8 0', 'x-thin-open': 'M7 2l8 8m0 -8l-8 8', 'square-open': 'M7 2h8v8h-8z',
    'cross-thin-open': 'M6 6h10m-5 -5v10', 'diamond-open': 'M11 1l5 5l-5 5l-5 -5z', 'triangle-up-open': 'M11 1l5 9h-10z',
  };

  function svg(tag, attributes) {
    const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    return element;
  }

  function sampleOf({ type, mode, marker, line }) {
    const look = type === 'bar' ? { d: 'M4 1h14v10h-14z', fill: marker.color }
      : mode === 'markers' ? { d: symbols[marker.symbol ?? 'circle-open'], fill: marker.symbol ? 'none' : marker.color }
      : { d: 'M0 6h22', 'stroke-width': 2.5, 'stroke-dasharray': dashes[line.dash] ?? 'none' };
    const sample = svg('svg', { width: 22, height: 12, 'aria-hidden': true });
    sample.append(svg('path', { stroke: marker.color, 'stroke-width': 1.5, ...look }));
    return sample;
  }

  // Pressing a button adds its series to the hidden ones, or takes it out.
  return (traces, hidden, onChange) => traces.filter(trace => trace.showlegend).map(trace => {
    const button = page.button(sampleOf(trace), () => {
      button.ariaPressed = hidden.has(trace.legendgroup);
      hidden.delete(trace.legendgroup) || hidden.add(trace.legendgroup);
      onChange();
    });
    button.append(page.make('span', { className: 'legendtext' }, trace.meta.name));
    button.ariaPressed = !hidden.has(trace.legendgroup);
    return button;
  });
})();
