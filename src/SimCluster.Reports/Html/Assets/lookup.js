'use strict';

// The tables that Lookup.cs describes: search, filters and sorting over every row, and each row's detail.
document.querySelectorAll('.lookup').forEach(holder => {
  const rowsOnAPage = 12, mostChoices = 500;
  const { make, button } = page;
  const data = JSON.parse(holder.querySelector('script').textContent), { columns } = data;
  const { compare } = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
  const fold = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const rows = data.rows.map((cells, place) => ({ cells, place, names: [fold(cells[0]), fold(cells[1])] }));
  const grouped = (value, digits) => value.toLocaleString('en-US', { maximumFractionDigits: digits });
  const chartsAreReady = new Promise(resolve => addEventListener('DOMContentLoaded', resolve));
  let found = rows, first = 0, order = null, opened = null;

  // As Figures.cs writes them.
  function spell(value, column) {
    const size = Math.abs(value);
    return value === null ? column.missing
      : typeof value === 'string' ? value
      : column.format === 'Quantity' ? grouped(value, 6)
      : column.format === 'Percent' ? (value > 0 && value < 0.0005 ? '<0.1%' : value >= 0.9995 && value < 1 ? '>99.9%'
        : `${(100 * value).toFixed(value === 0 || value === 1 ? 0 : 1)}%`)
      : size >= 100 || size === 0 ? grouped(value, 0)
      : size < 1e-4 ? value.toExponential(2)
      : value.toPrecision(3);
  }

  // Every word must be part of the product or the location. A word after "product" or "store" is looked for in that one alone.
  function termsOf(query, readsLabels) {
    const words = fold(query).split(/[\s,;]+/).filter(Boolean), terms = [];
    for (let at = 0; at < words.length; at++) {
      const label = readsLabels && at + 1 < words.length ? words[at] : '';
      const within = /^(product|item|sku):?$/.test(label) ? [0] : /^(location|store|shop|at|in):?$/.test(label) ? [1] : null;
      terms.push({ word: words[within ? ++at : at], within: within ?? [0, 1] });
    }
    return terms;
  }

  // A whole name counts for more than a part of one, so that 23 comes before 123.
  function matching(candidates, terms) {
    const fit = (row, { word, within }) => Math.max(...within.map(name => row.names[name] === word ? 2 : +row.names[name].includes(word)));
    return candidates.map(row => ({ row, fits: terms.map(term => fit(row, term)) })).filter(({ fits }) => !fits.includes(0))
      .map(({ row, fits }) => ({ row, score: fits.reduce((sum, each) => sum + each, 0) }))
      .sort((a, b) => b.score - a.score).map(({ row }) => row);
  }

  const choicesIn = (row, place) => columns[place].format === 'Words' ? (row.cells[place] || 'none').split(' ') : [row.cells[place]];

  function filterOf(column, place) {
    const choices = column.filters ? [...new Set(rows.flatMap(row => choicesIn(row, place)))].sort(compare) : [];
    if (choices.length < 2 || choices.length > mostChoices) {
      return [];
    }
    const select = make('select', { onchange: find }, new Option('all'), ...choices.map(choice => new Option(choice)));
    const passes = row => select.selectedIndex === 0 || choicesIn(row, place).includes(choices[select.selectedIndex - 1]);
    return [{ passes, label: make('label', {}, column.header, select) }];
  }

  function find() {
    const candidates = rows.filter(row => filters.every(filter => filter.passes(row)));
    found = matching(candidates, termsOf(search.value, true));
    found = found.length > 0 ? found : matching(candidates, termsOf(search.value, false));
    if (order) {
      // Missing figures come last, whichever way the rest runs.
      const inOrder = (a, b) => (a === null) - (b === null) || order.sign * (typeof a === 'string' ? compare(a, b) : a - b);
      found.sort((a, b) => inOrder(a.cells[order.column], b.cells[order.column]));
    }
    turnTo(0);
    if (found.length === 1) {
      open(found[0], false);
    }
  }

  const isText = column => ['Text', 'Words'].includes(column.format);

  function sortBy(column) {
    order = { column, sign: order?.column === column ? -order.sign : isText(columns[column]) ? 1 : -1 };
    find();
    table.querySelectorAll('th button')[shownColumns.indexOf(column)].focus();
  }

  function turnTo(row) {
    first = row;
    const shown = found.slice(first, first + rowsOnAPage), last = first + shown.length;
    const cellsOf = one => shownColumns.map(place => spell(one.cells[place], columns[place]))
      .map((text, column) => column === 0 ? button(text || '(unnamed)', null) : text);
    page.fillTable(
      table, shownColumns.map(place => button(columns[place].header, () => sortBy(place))), shown.map(cellsOf),
      column => isText(columns[shownColumns[column]]));
    table.querySelectorAll('tbody tr').forEach((line, place) => line.onclick = () => open(shown[place], true));
    if (order) {
      table.querySelectorAll('th')[shownColumns.indexOf(order.column)].ariaSort = order.sign > 0 ? 'ascending' : 'descending';
    }
    const among = found.length < rows.length ? ` that match, among ${grouped(rows.length, 0)}` : '';
    count.textContent = found.length === 0 ? `None of the ${grouped(rows.length, 0)} matches.`
      : `${grouped(first + 1, 0)} to ${grouped(last, 0)} of ${grouped(found.length, 0)}${among}. Choose one to see its detail.`;
    [earlier.disabled, later.disabled, pager.hidden] = [first === 0, last >= found.length, found.length <= rowsOnAPage];
  }

  async function detailOf(row) {
    const bytes = Uint8Array.from(atob(data.blocks[Math.floor(row.place / data.blockRows)]), letter => letter.charCodeAt(0));
    const block = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
    return block[row.place % data.blockRows];
  }

  function chartOf(part, names, values) {
    const axis = { log: false, share: false, fits: false, ticks: [], categories: [] };
    const series = part.columns.flatMap((column, place) => !column.mark ? [] : [{
      name: column.header, mark: names.length > 31 && column.mark === 'LineAndPoints' ? 'Line' : column.mark, colour: column.colour,
      dashed: column.colour < 0, x: names.map((_, row) => row), y: values[place], low: [], high: [], labels: [],
    }]);
    const x = { ...axis, title: 'Period', categories: names };
    return { title: part.chart, caption: '', x, y: { ...axis, title: 'Units' }, series };
  }

  function showPart(part, values) {
    const names = values[0].map((_, row) => part.rows[row] ?? `${row + 1}`), holder = make('div', { className: 'table' });
    const filled = part.columns.map((_, place) => place).filter(place => values[place].some(value => value !== null && value !== ''));
    detail.append(holder);
    page.fillTable(
      holder, [part.header, ...filled.map(place => part.columns[place].header)],
      names.map((name, row) => [name, ...filled.map(place => spell(values[place][row], part.columns[place]))]),
      column => column === 0 || isText(part.columns[filled[column - 1]]));
    if (part.chart && names.length > 1) {
      drawChart(detail.insertBefore(make('figure'), holder), chartOf(part, names, values));
    }
  }

  async function open(row, takesFocus) {
    opened = row;
    const [note, ...parts] = await detailOf(row);
    await chartsAreReady;
    if (opened === row) {
      const name = [0, 1].filter(place => row.cells[place]).map(place => `${columns[place].header} ${row.cells[place]}`).join(', ');
      const heading = make('h3', { tabIndex: -1 }, name.charAt(0).toUpperCase() + name.slice(1));
      detail.querySelectorAll('.plot').forEach(plot => Plotly.purge(plot));
      detail.replaceChildren(heading, make('p', { hidden: !note }, note));
      parts.forEach((values, place) => showPart(data.details[place], values));
      if (takesFocus) {
        heading.focus({ preventScroll: true });
        heading.scrollIntoView();
      }
    }
  }

  // A file with one shop has no locations to show.
  const says = (cell, column) => cell !== '' && (cell !== null || column.missing !== '-');
  const shownColumns = [...columns.keys()].filter(place => place === 0 || rows.some(row => says(row.cells[place], columns[place])));
  const example = rows[Math.floor(rows.length / 2)].cells.slice(0, 2).join(' ').trim().slice(0, 40);
  const search = make('input', {
    type: 'search', placeholder: example && `Such as ${example}`, oninput: find,
    onkeydown: event => event.key === 'Enter' && found.length > 0 ? open(found[0], true) : undefined,
  });
  const filters = columns.flatMap(filterOf);
  const count = make('p', { className: 'aside', role: 'status' }), table = make('div', { className: 'table found' });
  const earlier = button('Previous', () => turnTo(first - rowsOnAPage)), later = button('Next', () => turnTo(first + rowsOnAPage));
  const pager = make('div', { className: 'controls' }, earlier, later), detail = make('div', { className: 'detail' });
  const labels = [make('label', {}, 'Search by product or location', search), ...filters.map(({ label }) => label)];
  holder.append(make('div', { className: 'controls' }, ...labels), count, table, pager, detail);
  find();
});
