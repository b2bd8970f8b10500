'use strict';

// What the other scripts share: making elements, fitting tables, and drawing again when the page's look changes.
// Any string may be a user's, so text reaches the page only as text nodes.
const page = (() => {
  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  const button = (label, onclick) => make('button', { type: 'button', onclick }, label);

  const breakAtDots = header => header.replaceChildren(...header.textContent.split(/(?<=[._])/).flatMap(part => [part, make('wbr')]));

  // See .tight and .cards in page.css, which has this number too.
  const cardsAtFirst = 14;

  function fit(holder) {
    const hasProse = [...holder.querySelectorAll('td')].some(cell => cell.textContent.length > 70);
    const isCut = () => holder.scrollWidth > holder.clientWidth || (hasProse && holder.clientWidth < 600);
    holder.classList.remove('tight', 'cards');
    holder.querySelector(':scope > button')?.remove();
    if (isCut()) {
      holder.classList.add('tight');
      holder.querySelectorAll('th:not(:has(*))').forEach(breakAtDots);
    }
    if (isCut()) {
      const headers = [...holder.querySelectorAll('th')].map(header => header.textContent.replace(/[._]/g, '$&\u200b'));
      for (const cell of holder.querySelectorAll('td')) {
        cell.dataset.header = headers[cell.cellIndex];
        cell.classList.toggle('long', cell.textContent.length > (cell.cellIndex === 0 ? 12 : 24));
        cell.classList.toggle('blank', ['', '-'].includes(cell.textContent));
      }
      holder.classList.add('cards');
      const rows = holder.querySelectorAll('tbody tr').length;
      if (rows > cardsAtFirst && !holder.classList.contains('whole')) {
        holder.append(button(`Show all ${rows} rows`, () => (holder.classList.add('whole'), fit(holder))));
      }
    }
  }

  // The cells of the columns for which isText holds are set to the left.
  function fillTable(holder, headers, rows, isText) {
    const cellOf = tag => (content, column) => make(tag, { className: isText(column) ? 'text' : '' }, content);
    const head = make('thead', {}, make('tr', {}, ...headers.map(cellOf('th'))));
    holder.replaceChildren(make('table', {}, head, make('tbody', {}, ...rows.map(cells => make('tr', {}, ...cells.map(cellOf('td')))))));
    fit(holder);
  }

  const fitTables = () => document.querySelectorAll('.table').forEach(fit);
  const listeners = [fitTables];
  const redraw = () => listeners.forEach(listener => listener());
  const isPrinting = () => document.documentElement.classList.contains('printing');
  let width = innerWidth, timer;

  // A phone's height changes as its reader scrolls, so only a new width counts.
  addEventListener('resize', () => {
    clearTimeout(timer);
    timer = setTimeout(() => width !== innerWidth && !isPrinting() && (width = innerWidth, redraw()), 100);
  });
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
  for (const event of ['beforeprint', 'afterprint']) {
    addEventListener(event, () => {
      document.documentElement.classList.toggle('printing', event === 'beforeprint');
      redraw();
      document.querySelectorAll('details:not(:has(pre))').forEach(folded => folded.open = event === 'beforeprint');
    });
  }

  fitTables();
  return { make, button, fillTable, onRedraw: listener => listeners.push(listener) };
})();
