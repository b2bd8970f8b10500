'use strict';

// One row of a lookup in full: its notes, its history and its own tables.
const lookupDetail = (() => {
  const { make } = page;
  const grouped = (value, most, least = 0) => value.toLocaleString('en-US', { maximumFractionDigits: most, minimumFractionDigits: least });
  const isText = column => ['Text', 'Words'].includes(column.format);
  const axis = { log: false, share: false, fits: false, ticks: [], categories: [] };
  const plain = { colour: null, dashed: false, low: [], high: [], labels: [] };

  // As Figures.cs writes them.
  function spell(value, column) {
    const size = Math.abs(value);
    return value === null ? column.missing
      : typeof value === 'string' ? value
      : column.format === 'Quantity' ? grouped(value, 6)
      : column.format === 'Money' ? grouped(value, 2, 2)
      : column.format === 'Percent' ? (value > 0 && value < 0.0005 ? '<0.1%' : value >= 0.9995 && value < 1 ? '>99.9%'
        : `${(100 * value).toFixed(value === 0 || value === 1 ? 0 : 1)}%`)
      : size >= 100 || size === 0 ? grouped(value, 0)
      : size < 1e-4 ? value.toExponential(2)
      : value.toPrecision(3);
  }

  async function unpack(data, row) {
    const bytes = Uint8Array.from(atob(data.blocks[Math.floor(row.place / data.blockRows)]), letter => letter.charCodeAt(0));
    const block = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
    return block[row.place % data.blockRows];
  }

  function historyChart(dates, [sales, soldOut, promoted, mean, low, high]) {
    const units = [...sales, ...mean], at = steps => steps.map(step => units[step] ?? 0);
    const series = [
      { name: 'Sales', mark: 'LineAndPoints', colour: 0, x: [...sales.keys()], y: sales },
      { name: 'Forecast', mark: 'Line', colour: 2, x: mean.map((_, ahead) => sales.length + ahead), y: mean, low, high },
      { name: 'Sold out', mark: 'Points', colour: 1, x: soldOut, y: at(soldOut) },
      { name: 'Promoted', mark: 'Points', colour: 4, x: promoted, y: at(promoted) },
    ];
    return {
      title: 'Sales and forecast', x: { ...axis, title: 'Date', categories: dates }, y: { ...axis, title: 'Units' },
      caption: 'The band holds the demand four times in five. Where the shelf sold out, demand may have been higher than sales.',
      series: series.filter(one => one.y.some(value => value !== null)).map(one => ({ ...plain, ...one })),
    };
  }

  function chartOf(part, names, values) {
    const series = part.columns.flatMap((column, place) => !column.mark ? [] : [{
      ...plain, name: column.header, mark: names.length > 31 && column.mark === 'LineAndPoints' ? 'Line' : column.mark,
      colour: column.colour, dashed: column.colour < 0, x: [...names.keys()], y: values[place],
    }]);
    return { title: part.chart, caption: '', x: { ...axis, title: 'Period', categories: names }, y: { ...axis, title: 'Units' }, series };
  }

  function showPart(detail, part, values) {
    const names = values[0].map((_, row) => part.rows[row] ?? `${row + 1}`), holder = make('div', { className: 'table' });
    const filled = [...part.columns.keys()].filter(place => values[place].some(value => value !== null && value !== ''));
    detail.append(holder);
    page.fillTable(
      holder, [part.header, ...filled.map(place => part.columns[place].header)],
      names.map((name, row) => [name, ...filled.map(place => spell(values[place][row], part.columns[place]))]),
      column => column === 0 || isText(part.columns[filled[column - 1]]));
    if (part.chart && names.length > 1) {
      drawChart(detail.insertBefore(make('figure'), holder), chartOf(part, names, values));
    }
  }

  function clear(detail) {
    detail.querySelectorAll('.plot').forEach(plot => Plotly.purge(plot));
    detail.replaceChildren();
  }

  function show(detail, data, heading, [note, history, ...parts]) {
    clear(detail);
    detail.append(heading, ...note.split('\n').filter(Boolean).map(line => make('p', {}, line)));
    if (history.length > 0) {
      drawChart(detail.appendChild(make('figure')), historyChart(data.dates, history));
    }
    parts.forEach((values, place) => showPart(detail, data.details[place], values));
  }

  return { spell, grouped, isText, unpack, clear, show };
})();
