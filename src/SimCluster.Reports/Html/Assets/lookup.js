'use strict';

// The tables that Lookup.cs describes: search, filters and sorting over every row, links to a row, and a whole list to print.
document.querySelectorAll('.lookup').forEach(holder => {
  const rowsOnAPage = 12, mostChoices = 5000, mostPrinted = 10000;
  const { make, button } = page, { spell, grouped, isText } = lookupDetail;
  const data = JSON.parse(holder.querySelector('script').textContent), { columns } = data;
  const { compare } = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
  const rows = data.rows.map((cells, place) => ({ cells, place }));
  const chartsAreReady = new Promise(resolve => addEventListener('DOMContentLoaded', resolve));
  let found = rows, best = null, first = 0, order = null, opened = null;

  const choicesIn = (row, place) => columns[place].format === 'Words' ? (row.cells[place] || 'none').split(' ') : [row.cells[place]];

  function filterOf(column, place) {
    const choices = column.filters ? [...new Set(rows.flatMap(row => choicesIn(row, place)))].sort(compare) : [];
    if (choices.length < 2 || choices.length > mostChoices) {
      return [];
    }
    const select = make('select', { onchange: find }, new Option('all'), ...choices.map(choice => new Option(choice)));
    const chosen = () => choices[select.selectedIndex - 1];
    return [{
      header: column.header, chosen, label: make('label', {}, column.header, select),
      choose: choice => select.selectedIndex = choices.indexOf(choice) + 1,
      passes: row => select.selectedIndex === 0 || choicesIn(row, place).includes(chosen()),
    }];
  }

  function find() {
    found = rows.filter(row => filters.every(filter => filter.passes(row)));
    found = search.value.trim() ? findByName(found, search.value) : found;
    [best] = found;
    if (order) {
      // Missing figures come last, whichever way the rest runs.
      const inOrder = (a, b) => (a === null) - (b === null) || order.sign * (typeof a === 'string' ? compare(a, b) : a - b);
      found.sort((a, b) => inOrder(a.cells[order.column], b.cells[order.column]));
    }
    turnTo(0);
    if (found.length === 1) {
      open(found[0], false);
    } else if (!found.includes(opened)) {
      opened = null;
      lookupDetail.clear(detail);
    }
  }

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
    [earlier.disabled, later.disabled] = [first === 0, last >= found.length];
    earlier.hidden = later.hidden = found.length <= rowsOnAPage;
    [printing.textContent, printing.hidden] = [`Print all ${grouped(found.length, 0)}`, !canPrint()];
  }

  async function open(row, takesFocus) {
    opened = row;
    const contents = await lookupDetail.unpack(data, row);
    await chartsAreReady;
    if (opened === row) {
      const name = [0, 1].filter(place => row.cells[place]).map(place => `${columns[place].header} ${row.cells[place]}`).join(', ');
      const href = `#${new URLSearchParams({ open: row.cells[0], at: row.cells[1] })}`;
      const heading = make('h3', { tabIndex: -1 }, name.charAt(0).toUpperCase() + name.slice(1), ' ', make('a', { href }, 'Link to this'));
      lookupDetail.show(detail, data, heading, contents);
      if (takesFocus) {
        history.replaceState(null, '', href);
        heading.focus({ preventScroll: true });
        heading.scrollIntoView();
      }
    }
  }

  // See Lookup.LinkTo. The page's own links to its sections have no keys.
  function follow(hash) {
    const link = new URLSearchParams(hash.slice(1));
    if (!hash.includes('=')) {
      return;
    }
    const column = shownColumns.find(place => columns[place].header === (link.get('rising') ?? link.get('falling')));
    const row = rows.find(one => one.cells[0] === link.get('open') && one.cells[1] === link.get('at'));
    filters.forEach(filter => filter.choose(link.get(filter.header)));
    search.value = link.has('open') && !row ? `${link.get('open')} ${link.get('at') ?? ''}` : '';
    order = column === undefined ? null : { column, sign: link.has('rising') ? 1 : -1 };
    find();
    return row ? open(row, true) : holder.scrollIntoView();
  }

  const canPrint = () => printedColumns.length > 0 && found.length > 0 && found.length <= mostPrinted;

  // On paper, the whole list takes the place of the page.
  function makeListing() {
    const choices = filters.filter(filter => filter.chosen()).map(filter => `${filter.header}: ${filter.chosen()}`);
    const totals = printedColumns.filter(place => columns[place].format === 'Money').map(place =>
      `Total ${columns[place].header}: ${spell(found.reduce((sum, row) => sum + row.cells[place], 0), columns[place])}.`);
    const byName = (a, b) => compare(a.cells[1], b.cells[1]) || compare(a.cells[0], b.cells[0]), list = make('div');
    const cellsOf = row => printedColumns.map(place => spell(row.cells[place], columns[place]));
    page.fillTable(
      list, printedColumns.map(place => columns[place].header), (order ? found : found.toSorted(byName)).map(cellsOf),
      column => isText(columns[printedColumns[column]]));
    list.className = 'tight';
    const title = make('h3', {}, [...choices, search.value].filter(Boolean).join(', ') || 'All series');
    const summary = make('p', {}, `Rows: ${grouped(found.length, 0)}. ${totals.join(' ')}`);
    holder.after(make('div', { className: 'listing' }, title, summary, list));
  }

  // A file with one shop has no locations to show.
  const says = (cell, column) => cell !== '' && (cell !== null || column.missing !== '-');
  const shownColumns = [...columns.keys()]
    .filter(place => place === 0 || (!columns[place].isHidden && rows.some(row => says(row.cells[place], columns[place]))));
  const printedColumns = shownColumns.filter(place => columns[place].prints);
  const example = rows[Math.floor(rows.length / 2)].cells.slice(0, 2).join(' ').trim().slice(0, 40);
  const search = make('input', {
    type: 'search', placeholder: example && `Such as ${example}`, oninput: find,
    onkeydown: event => event.key === 'Enter' && best ? open(best, true) : undefined,
  });
  const filters = columns.flatMap(filterOf);
  const count = make('p', { className: 'aside', role: 'status' }), table = make('div', { className: 'table found' });
  const earlier = button('Previous', () => turnTo(first - rowsOnAPage)), later = button('Next', () => turnTo(first + rowsOnAPage));
  const printing = button('', () => (makeListing(), print())), detail = make('div', { className: 'detail' });
  const labels = [make('label', {}, 'Search by product or location', search), ...filters.map(({ label }) => label)];
  const controls = (...parts) => make('div', { className: 'controls' }, ...parts);
  holder.append(controls(...labels), count, table, controls(earlier, later, printing), detail);
  find();
  follow(location.hash);
  addEventListener('hashchange', () => follow(location.hash));

  // A link that is already in the address fires no event, though the table may have changed since.
  document.addEventListener('click', ({ target }) => target.hash && target.hash === location.hash && follow(target.hash));
  addEventListener('beforeprint', () =>
    found.length < rows.length && found.length > 1 && canPrint() && !document.querySelector('.listing') && makeListing());
  addEventListener('afterprint', () => document.querySelector('.listing')?.remove());
});
