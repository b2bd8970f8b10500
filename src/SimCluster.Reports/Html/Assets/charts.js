'use strict';

// Draws the charts that Chart.cs describes. Every string in one may be a user's, so each goes through plain() or textContent.
const drawChart = (() => {
  // The colours are in page.css, which has a light and a dark set.
  const look = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  const colourOf = place => place < 0 ? look('yardstick') : look('palette').split(' ')[place % colours];
  const colours = 10, narrowPixels = 480;
  const dashes = ['solid', 'dot', 'dashdot', 'longdash'];
  const symbols = ['circle-open', 'x-thin-open', 'square-open', 'cross-thin-open', 'diamond-open', 'triangle-up-open'];
  const modes = { Line: 'lines', Steps: 'lines', LineAndPoints: 'lines+markers', Points: 'markers', LargePoints: 'markers' };

  // Plotly reads tags, entities, %{fields} and $formulas$ in text, and shows a numeric entity as its character.
  const plain = text => text.replace(/[&<>%$]/g, letter => `&#${letter.charCodeAt(0)};`);
  const clip = (text, most) => [...text].length > most ? [...text].slice(0, most - 1).join('') + '\u2026' : text;
  const figure = (value, axis) => value === null ? '-' : axis.categories[value]
    ?? (axis.share ? `${+(100 * value).toPrecision(3)}%` : value.toLocaleString('en-US', { maximumSignificantDigits: 6 }));

  function axisOf(axis, values, isY, width) {
    const layout = {
      title: { text: plain(axis.title), standoff: 8 }, type: axis.log ? 'log' : 'linear', automargin: true,
      gridcolor: look('grid'), zerolinecolor: look('zero'), exponentformat: 'SI', minexponent: 4, separatethousands: true,
      rangemode: isY && !axis.fits ? 'tozero' : 'normal',
    };
    const shown = values.filter(value => value !== null && (value > 0 || !axis.log));
    const [least, most] = [shown.reduce((a, b) => Math.min(a, b), Infinity), shown.reduce((a, b) => Math.max(a, b), -Infinity)];
    if (axis.categories.length > 0) {
      // Categories are drawn at numbered positions, because plotly's own would take 007 for 7 and merge equal names.
      const count = axis.categories.length, every = Math.ceil(count / (isY ? 40 : Math.min(24, width / 24)));
      const longest = width < narrowPixels ? 20 : 32;
      const places = axis.categories.map((_, place) => place).filter(place => place % every === 0);
      return {
        ...layout, tickvals: places, ticktext: places.map(place => plain(clip(axis.categories[place], longest))), showgrid: false,
        zeroline: false, ticks: 'outside', tickcolor: look('paper'), range: isY ? [count - 0.5, -0.5] : [-0.5, count - 0.5],
      };
    }
    if (axis.ticks.length > 0 && axis.ticks.length <= 13) {
      const tickvals = isY ? axis.ticks : spreadOut(axis, width);
      return { ...layout, tickvals, ticktext: tickvals.map(value => figure(value, axis)) };
    }
    if (axis.log) {
      // Plotly labels the ticks between powers of ten with one digit, so that 200 reads as 2.
      const decades = Math.log10(most / least);
      const ticks = decades < 0.7 || decades > 8 ? {} : decades < (isY || width >= narrowPixels ? 2.8 : 1.8) ? roundTicks(least, most) : { dtick: 1 };
      return { ...layout, ...ticks };
    }
    const isFewWhole = !axis.share && most - least < 6 && shown.every(Number.isInteger) && (!isY || axis.fits || most < 6);
    return { ...layout, tickformat: axis.share ? '~%' : undefined, dtick: isFewWhole ? 1 : undefined };
  }

  // Leaves out the ticks whose labels would run into the one before.
  function spreadOut(axis, width) {
    const along = axis.log ? Math.log : Number, pixels = (width - 120) / (along(axis.ticks.at(-1)) - along(axis.ticks[0]));
    const isClear = (value, before) => Math.abs(pixels * (along(value) - along(before))) >= 10 + 8 * figure(value, axis).length;
    return axis.ticks.reduce((kept, value) => kept.length === 0 || isClear(value, kept.at(-1)) ? [...kept, value] : kept, []);
  }

  function roundTicks(least, most) {
    const tickvals = [];
    for (let power = Math.floor(Math.log10(least)); power <= Math.ceil(Math.log10(most)); power++) {
      tickvals.push(...[1, 2, 5].map(digit => Number(`${digit}e${power}`)));
    }
    return { tickvals, ticktext: tickvals.map(value => value.toLocaleString('en-US', { maximumSignificantDigits: 1 })) };
  }

  function tracesOf(series, place, chart) {
    const shade = series.colour ?? place, colour = colourOf(shade);
    const sideways = ['HorizontalBars', 'StackedBars'].includes(series.mark), isBar = series.mark.endsWith('Bars');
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
      meta: { name: clip(series.name, 72) },
    };
    if (isBar) {
      trace.orientation = sideways ? 'h' : 'v';
    } else {
      const dash = series.dashed ? 'dash' : dashes[Math.floor(Math.max(shade, 0) / colours) % dashes.length];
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
        array: reach(series.high, 1), arrayminus: reach(series.low, -1), color: isBar ? look('ink') : colour, thickness: 1, width: 3,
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

  // The largest type in which every tile's label fits its tile.
  function labelSize(chart, width) {
    const letters = chart.map.tiles.flat().reduce((most, tile) => Math.max(most, tile?.label.length ?? 0), 0);
    const margins = 70 + 7 * chart.y.categories.reduce((most, name) => Math.max(most, Math.min(name.length, 20)), 0);
    return letters === 0 ? 0 : Math.max(1, Math.min(13, Math.floor((width - margins) / chart.x.categories.length / (0.62 * letters))));
  }

  // The tiles, and an empty bar for each entry of the key.
  function mapOf({ tiles, key }, textSize, hidden) {
    // The colours are mixed with the page's own, so that labels can be read on them.
    const channels = colour => colour.match(/\w\w/g).map(hex => parseInt(hex, 16));
    const tint = ({ colour }) => colour < 0 ? look('rule')
      : `rgb(${channels(colourOf(colour)).map((full, i) => Math.round(0.62 * full + 0.38 * channels(look('paper'))[i]))})`;
    const each = pick => tiles.map(row => row.map(tile => tile && !hidden.has(`tiles ${tile.kind}`) ? pick(tile) : null));
    const gap = Math.max(tiles.length, tiles[0].length) > 30 ? 0 : 2;
    return [{
      type: 'heatmap', z: each(tile => tile.kind), zmin: -0.5, zmax: key.length - 0.5, showscale: false, xgap: gap, ygap: gap,
      colorscale: key.flatMap((kind, place) => [place, place + 1].map(edge => [edge / key.length, tint(kind)])),
      text: each(tile => plain(tile.label)), texttemplate: textSize === 0 ? '' : '%{text}',
      textfont: { color: look('ink'), size: textSize || 1 }, hoverinfo: 'text', hoverongaps: false,
      hovertext: each(tile => tile.details.split('\n').map(line => plain(clip(line, 40))).join('<br>')),
    }, ...key.map((kind, place) => ({
      type: 'bar', x: [null], y: [null], name: plain(kind.name), meta: { name: kind.name }, marker: { color: tint(kind) },
      legendgroup: `tiles ${place}`, showlegend: true, hoverinfo: 'skip',
    }))];
  }

  function layoutOf(chart, width) {
    const isStacked = chart.series.some(series => series.mark === 'StackedBars');
    const rows = chart.y.categories.length;
    const bars = chart.map || isStacked ? 1.5 : Math.max(1, 0.6 * chart.series.length);
    return {
      width, height: rows > 0 ? Math.min(900, Math.max(chart.map && !chart.y.title ? 0 : 200, 90 + 24 * rows * bars)) : width < narrowPixels ? 270 : 310,
      margin: { l: 48, r: 12, t: 10, b: 44 }, paper_bgcolor: look('paper'), plot_bgcolor: look('paper'),
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: look('ink') },
      xaxis: axisOf(chart.x, chart.series.flatMap(series => series.x), false, width),
      yaxis: axisOf(chart.y, chart.series.flatMap(series => series.y), true, width),
      showlegend: false, hovermode: 'closest', hoverlabel: { align: 'left' }, barmode: isStacked ? 'stack' : 'group',
      uirevision: chart.title, meta: { titleLines: chart.title.match(/.{1,80}(\s|$)|.{1,80}/gu)?.map(plain) ?? [] },
      // On a touch screen a swipe must scroll the page, so there a drag does not zoom.
      dragmode: matchMedia('(any-pointer: coarse), (max-width: 600px)').matches ? false : 'zoom',
    };
  }

  // What each figure shows, so that it can be drawn again.
  const states = new WeakMap();

  function newState(holder) {
    const { make } = page, state = {
      title: make('figcaption'), plot: make('div', { className: 'plot', role: 'img' }), key: make('div'),
      pointed: make('p', { className: 'pointed' }), caption: make('p', { className: 'caption' }),
      saving: make('p', { className: 'saving' }), hidden: new Set(),
    };
    state.saving.append(...saveButtons(state.plot, () => state.chart));
    holder.append(state.title, state.plot, state.key, state.pointed, state.caption, state.saving);
    states.set(holder, state);
    return state;
  }

  function draw(holder, chart) {
    const state = Object.assign(states.get(holder) ?? newState(holder), { chart }), width = Math.max(holder.clientWidth, 200);
    const textSize = chart.map ? labelSize(chart, width) : 0, areLabelsLeftOut = textSize > 0 && textSize < 8;
    const map = chart.map ? mapOf(chart.map, areLabelsLeftOut ? 0 : textSize, state.hidden) : [];
    const traces = [...map, ...chart.series.flatMap((series, place) => tracesOf(series, place, chart))];
    traces.forEach(trace => trace.visible = !state.hidden.has(trace.legendgroup));
    // A label beside the pointer would be cut off by a narrow screen, so there its text goes under the chart.
    state.pointed.hidden = width >= narrowPixels;
    traces.filter(trace => trace.hovertext).forEach(trace => trace.hoverinfo = state.pointed.hidden ? 'text' : 'none');
    state.plot.ariaLabel = state.title.textContent = chart.title;
    state.caption.textContent = `${chart.caption} ${areLabelsLeftOut ? 'Touch or point at a tile for its figures.' : ''}`.trim();

    // The live page draws every second, which must not take the focus from a button.
    const legend = JSON.stringify([width < narrowPixels, traces.map(trace => [trace.name, trace.marker?.color])]);
    if (legend !== state.legend) {
      state.legend = legend;
      const { make } = page, buttons = legendButtons(traces, state.hidden, () => draw(holder, state.chart));
      const key = make('div', { className: 'key' }, ...buttons), isLong = width < narrowPixels && buttons.length > 8;
      state.key.replaceChildren(isLong ? make('details', {}, make('summary', {}, `Key to the ${buttons.length} series`), key) : key);
    }
    const isNew = !state.plot.data, drawn = Plotly.react(state.plot, traces, layoutOf(chart, width), { displayModeBar: false });
    for (const event of isNew ? ['plotly_hover', 'plotly_click'] : []) {
      state.plot.on(event, ({ points: [{ data, pointNumber }] }) => state.pointed.textContent = [pointNumber].flat()
        .reduce((texts, place) => texts[place], data.hovertext)
        .replaceAll('<br>', '\n').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)));
    }
    return drawn;
  }

  const chartIn = holder => states.get(holder)?.chart ?? JSON.parse(holder.querySelector('script').textContent);
  page.onRedraw(() => document.querySelectorAll('figure').forEach(holder => draw(holder, chartIn(holder))));
  return draw;
})();

(() => {
  // The page answers between one chart and the next, so a sweep with many panels still opens quickly.
  async function drawAll(part) {
    for (const data of part.querySelectorAll('figure > script')) {
      await new Promise(resolve => setTimeout(resolve));
      data.isConnected && drawChart(data.parentElement, JSON.parse(data.textContent));
    }
  }

  for (const choice of document.querySelectorAll('.choice')) {
    const [select, shown] = [choice.querySelector('select'), choice.querySelector('div')];
    const show = () => shown.replaceChildren(choice.querySelectorAll('template')[select.selectedIndex].content.cloneNode(true));
    select.addEventListener('change', () => (show(), drawAll(shown)));
    show();
  }
  drawAll(document);
})();
