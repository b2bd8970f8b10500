'use strict';

// Finds the rows of a lookup by their product and location.
const findByName = (() => {
  const fold = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const bare = word => word.replace(/^0+(?=\d)/, '');
  const wordsOf = name => (name.match(/\d+|\p{L}+/gu) ?? []).map(bare);
  const isPart = 1, isWord = 2, isWhole = 3;

  // Every word must be part of the product or the location. A word after "product" or "store" is looked for in that one alone.
  function termsOf(query, readsLabels) {
    const words = fold(query).split(/[\s,;]+/).filter(Boolean), terms = [];
    for (let at = 0; at < words.length; at++) {
      const label = readsLabels && at + 1 < words.length ? words[at] : '';
      const within = /^(product|item|sku):?$/.test(label) ? [0] : /^(location|store|shop|at|in):?$/.test(label) ? [1] : null;
      const word = words[within ? ++at : at];
      terms.push({ word, words: ` ${wordsOf(word).join(' ')} `, within: within ?? [0, 1] });
    }
    return terms;
  }

  function fitOf(row, { word, words, within }) {
    row.names ??= [0, 1].map(place => fold(row.cells[place]));
    return Math.max(...within.map(place => row.names[place]).map(name => !name.includes(bare(word)) ? 0
      : name === word ? isWhole : ` ${wordsOf(name).join(' ')} `.includes(words) ? isWord : isPart));
  }

  // Where a term is a word of some name, the names that only contain it are dropped, so that store 6 is not store 61.
  function matching(rows, terms) {
    const sum = fits => fits.reduce((total, fit) => total + fit, 0), wordsIn = fits => fits.filter(fit => fit >= isWord).length;
    const all = rows.map(row => ({ row, fits: terms.map(term => fitOf(row, term)) })).filter(({ fits }) => !fits.includes(0));
    const most = all.reduce((best, { fits }) => Math.max(best, wordsIn(fits)), 0);
    return all.filter(({ fits }) => wordsIn(fits) === most).sort((a, b) => sum(b.fits) - sum(a.fits)).map(({ row }) => row);
  }

  // The best match comes first.
  return (rows, query) => {
    const found = matching(rows, termsOf(query, true));
    return found.length > 0 ? found : matching(rows, termsOf(query, false));
  };
})();
