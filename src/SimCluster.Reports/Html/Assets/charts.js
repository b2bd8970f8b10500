'use strict';

// Draws the charts that Chart.cs describes. Every string in one may be a user's, so each goes through plain() or textContent.
const drawChart = (() => {
  // Okabe and Ito's colours first, which colour-blind readers can tell apart.
  const palette = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#6a3d9a', '#8c564b', '#8a9a00', '#e7298a'];
  const dashes = ['solid', 'dot', 'dashdot', 'longdash'];
  const symbols = ['circle-open', 'x-thin-open', 'square-open', 'cross-thin-open', 'diamond-open', 'triangle-up-open'];
  const modes = { Line: 'lines', Steps: 'lines', LineAndPoints: 'lines+markers', Points: 'markers', LargePoints: 'markers' };

  // Plotly reads tags, entities, %{fields} and $formulas$ in text, and shows a numeric entity as its character.
  const plain = text => text.replace(/[&<>%$]/g, letter => `&#${letter.charCodeAt(0)};`);
  const clip = (text, most) => [...text].length > most ? [...text].slice(0, most - 1).join('') + '\u2026' : text;
  const figure = (value, axis) => value === null ? '-' : axis.categories[value]
    ?? (axis.share ? `${+(100 * value).toPrecision(3)}%` : value.toLocaleString('en-US', { maximumSignificantDigits: 6 }));

  function axisOf(axis, values, isY) {
    const layout = {
      title: { text: plain(axis.title), standoff: 8 }, type: axis.log ? 'log' : 'linear', automargin: true,
      gridcolor: '#eceff3', zerolinecolor: '#b8c0cc', exponentformat: 'SI', minexponent: 4, separatethousands: true,
      rangemode: isY && !axis.fits ? 'tozero' : 'normal',
    };
    const shown = values.filter(value => value !== null && (value > 0 || !axis.log));
    const [least, most] = [shown.reduce((a, b) => Math.min(a, b), Infinity), shown.reduce((a, b) => Math.max(a, b), -Infinity)];
    if (axis.categories.length > 0) {
      // Categories are drawn at numbered positions, because plotly's own would take 007 for 7 and merge equal names.
      const count = axis.categories.length, every = Math.ceil(count / (isY ? 40 : 24));
      const places = axis.categories.map((_, place) => place).filter(place => place % every === 0);
      return {
        ...layout, tickvals: places, ticktext: places.map(place => plain(clip(axis.categories[place], 32))), showgrid: false,
        zeroline: false, ticks: 'outside', tickcolor: '#fff', range: isY ? [count - 0.5, -0.5] : [-0.5, count - 0.5],
      };
    }
    if (axis.ticks.length > 0 && axis.ticks.length <= 13) {
      return { ...layout, tickvals: axis.ticks, ticktext: axis.ticks.map(value => figure(value, axis)) };
    }
    if (axis.log) {
      // Plotly labels the ticks between powers of ten with one digit, so that 200 reads as 2.
      const decades = Math.log10(most / least);
      const ticks = decades < 0.7 || decades > 8 ? {} : decades < 2.8 ? roundTicks(least, most) : { dtick: 1 };
      return { ...layout, ...ticks };
    }
    const isFewWhole = !axis.share && most - least < 6 && shown.every(Number.isInteger) && (!isY || axis.fits || most < 6);
    return { ...layout, tickformat: axis.share ? '~%' : undefined, dtick: isFewWhole ? 1 : undefined };
  }

  function roundTicks(least, most) {
    const tickvals = [];
    for (let power = Math.floor(Math.log10(least)); power <= Math.ceil(Math.log10(most)); power++) {
      tickvals.push(...[1, 2, 5].map(digit => Number(`${digit}e${power}`)));
    }
    return { tickvals, ticktext: tickvals.map(value => value.toLocaleString('en-US', { maximumSignificantDigits: 1 })) };
  }

  function tracesOf(series, place, chart) {
    const shade = series.colour ?? place, colour = shade < 0 ? '#4a5361' : palette[shade % palette.length];
    const sideways = ['HorizontalBars', 'StackedBars'].includes(series.mark) || series.across, isBar = series.mark.endsWith('Bars');
    const [values, valueAxis] = sideways ? [series.x, chart.x] : [series.y, chart.y];
    const first = chart.series.findIndex(other => other.name === series.name);
    const hovertext = series.x.map((x, i) => [
      clip(series.name, 80), series.labels[i], `${chart.x.title || 'At'}: ${figure(x, chart.x)}`,
      `${chart.y.title || 'At'}: ${figure(series.y[i], chart.y)}`,
      (series.low[i] ?? null) !== null && `Range: ${figure(series.low[i], valueAxis)} to ${figure(series.high[i], valueAxis)}`,
    ].filter(Boolean).map(plain).join('<br>'));
    const trace = {
      type: isBar ? 'bar' : 'scatter', x: series.x, y: series.y, name: plain(clip(series.name, 72)), hovertext, hoverinfo: 'text',
      legendgroup: `series ${first}`, showlegend: first === place && series.name !== '', marker: { color: colour },
    };
    if (isBar) {
      trace.orientation = sideways ? 'h' : 'v';
    } else {
      const dash = series.dashed ? 'dash' : dashes[Math.floor(Math.max(shade, 0) / palette.length) % dashes.length];
      trace.mode = series.x.length === 1 ? 'markers' : modes[series.mark];
      trace.line = { color: colour, width: series.dashed ? 1.5 : 2, dash, shape: series.mark === 'Steps' ? 'hvh' : 'linear' };
    }
    if (series.mark === 'Points' && chart.series.length > 1) {
      // The markers are hollow, because points at whole numbers often lie on one another.
      trace.marker = { color: colour, symbol: symbols[Math.max(shade, 0) % symbols.length], size: 8, line: { width: 1.5 } };
    }
    if (series.mark === 'LargePoints') {
      trace.marker.size = 13;
    }
    if (series.low.length === 0) {
      return [trace];
    }
    if (isBar || sideways || trace.mode === 'markers') {
      const reach = (ends, sign) => ends.map((end, i) => end === null ? null : sign * (end - values[i]));
      trace[sideways ? 'error_x' : 'error_y'] = {
        array: reach(series.high, 1), arrayminus: reach(series.low, -1), color: isBar ? '#1c2430' : colour, thickness: 1, width: 3,
      };
      return [trace];
    }
    return [bandOf(series, trace, colour, chart.y.log), trace];
  }

  function bandOf(series, trace, colour, isLog) {
    // On a log axis, a band that reaches 0 is cut a little below its line's lowest point.
    const known = series.x.map((_, i) => i).filter(i => series.low[i] !== null && (!isLog || series.y[i] > 0));
    const floor = isLog ? Math.min(...known.map(i => series.y[i])) / 2 : -Infinity;
    const back = [...known].reverse();
    return {
      type: 'scatter', mode: 'lines', x: [...known, ...back].map(i => series.x[i]),
      y: [...known.map(i => series.high[i]), ...back.map(i => Math.max(series.low[i], floor))],
      fill: 'toself', fillcolor: colour + '2b',
      line: { width: 0, shape: trace.line.shape }, hoverinfo: 'skip', showlegend: false, legendgroup: trace.legendgroup,
    };
  }

  function mapOf(chart) {
    const rows = pick => chart.map.map(row => pick(row));
    // The colours stay light, so that dark labels can be read on them.
    const tint = place => `rgb(${palette[place % palette.length].match(/\w\w/g).map(hex => Math.round(90 + 0.65 * parseInt(hex, 16)))})`;
    // Even a narrow win gets enough colour to tell it from a tile that is too close to call.
    const shaded = value => value && Math.sign(value) * Math.max(Math.abs(value), 0.2 * chart.mapLimit);
    const gap = Math.max(chart.xEdges.length, chart.yEdges.length) > 30 ? 0 : 2;
    return {
      type: 'heatmap', x: chart.xEdges, y: chart.yEdges, z: rows(row => row.values.map(shaded)), text: rows(row => row.labels.map(plain)),
      texttemplate: chart.map.some(row => row.labels.some(Boolean)) ? '%{text}' : '',
      textfont: { color: '#1c2430', size: 13 }, hovertext: rows(row => row.details.map(text => text.split('\n').map(plain).join('<br>'))),
      hoverinfo: 'text', hoverongaps: false, zmin: -chart.mapLimit, zmax: chart.mapLimit, showscale: false, xgap: gap, ygap: gap,
      colorscale: [[0, tint(chart.mapColours[0])], [0.5, '#f3f4f6'], [1, tint(chart.mapColours[1])]],
    };
  }

  function partOf(figureElement, tag, name) {
    return figureElement.querySelector(`:scope > .${name}`)
      ?? figureElement.appendChild(Object.assign(document.createElement(tag), { className: name }));
  }

  return (figureElement, chart) => {
    partOf(figureElement, 'figcaption', 'title').textContent = chart.title;
    const plot = partOf(figureElement, 'div', 'plot');
    partOf(figureElement, 'p', 'caption').textContent = chart.caption;
    const isStacked = chart.series.some(series => series.mark === 'StackedBars');
    const rows = chart.y.categories.length, bars = chart.map || isStacked ? 1.5 : Math.max(1, 0.6 * chart.series.length);
    const height = rows > 0 ? Math.min(900, Math.max(220, 110 + 24 * rows * bars)) : 340;
    plot.style.height = `${height}px`;
    plot.setAttribute('role', 'img');
    plot.setAttribute('aria-label', chart.title);
    const traces = [...(chart.map ? [mapOf(chart)] : []), ...chart.series.flatMap((series, place) => tracesOf(series, place, chart))];
    const layout = {
      height, margin: { l: 56, r: 16, t: 12, b: 44 },
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: '#3a4452' },
      xaxis: axisOf(chart.x, chart.series.flatMap(series => series.x), false),
      yaxis: axisOf(chart.y, chart.series.flatMap(series => series.y), true),
      showlegend: chart.series.some(series => series.name !== ''), legend: { orientation: 'h', x: 0, y: 1.02, yanchor: 'bottom' },
      hovermode: 'closest', hoverlabel: { align: 'left' }, barmode: isStacked ? 'stack' : 'group', uirevision: chart.title,
    };
    for (const [axis, edges] of chart.map ? [[layout.xaxis, chart.xEdges], [layout.yaxis, chart.yEdges]] : []) {
      const ends = [edges[0], edges.at(-1)].map(edge => axis.type === 'log' ? Math.log10(edge) : edge);
      Object.assign(axis, { range: axis.range ?? ends, showgrid: false, zeroline: false });
    }
    partOf(figureElement, 'p', 'saving').replaceChildren(...saveButtons(plot, chart));
    return Plotly.react(plot, traces, layout, { responsive: true, displaylogo: false, modeBarButtons: [['toImage', 'resetScale2d']] });
  };
})();

// The first charts are drawn at once. The page answers between the others, so a sweep with many panels still opens quickly.
(async () => {
  for (const [place, data] of [...document.querySelectorAll('figure > script')].entries()) {
    drawChart(data.parentElement, JSON.parse(data.textContent));
    if (place >= 1) {
      await new Promise(resolve => setTimeout(resolve));
    }
  }
})();
