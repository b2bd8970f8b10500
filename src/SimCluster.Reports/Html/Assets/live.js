'use strict';

// Polls live.json and shows the chosen run.
(() => {
  const pollMilliseconds = 1000;
  const { make } = page, part = id => document.getElementById(id);
  let runs = [], chosen = null, shown = '', hasClosed = false, isListening = false;

  function say(id, text) {
    // A screen reader announces every change, so equal text is left alone.
    if (part(id).textContent !== (text ?? '')) {
      part(id).textContent = text ?? '';
    }
    part(id).hidden = !text;
  }

  function showChooser(run) {
    const chooser = part('runs');
    // Rebuilding an open list would close it.
    if (runs.length !== chooser.length || runs.some((each, place) => each.run !== chooser[place].value)) {
      chooser.replaceChildren(...runs.map(each => new Option(`${each.run} (${each.title})`, each.run)));
    }
    chooser.value = run?.run ?? '';
    chooser.hidden = runs.length < 2;
  }

  function showCharts(charts) {
    const holder = part('charts');
    while (holder.children.length > charts.length) {
      Plotly.purge(holder.lastChild.querySelector('.plot'));
      holder.lastChild.remove();
    }
    while (holder.children.length < charts.length) {
      holder.append(make('figure'));
    }
    charts.forEach((chart, place) => drawChart(holder.children[place], chart));
  }

  function show() {
    // Until the reader chooses, follow the run of the command that serves the page. A silo has none, so there follow one that is
    // moving, and stay with it when it ends.
    const current = runs.find(each => each.run === part('runs').value);
    const run = runs.find(each => each.run === chosen) ?? runs.find(each => each.own)
      ?? [current, ...runs].find(each => each?.running) ?? current ?? runs[0];
    showChooser(run);
    say('problem', run?.problem);
    const text = JSON.stringify(run ?? null);
    if (text === shown) {
      return;
    }
    shown = text;
    part('run').hidden = !run;
    part('title').textContent = run?.title ?? 'SimCluster';
    document.title = run ? `${run.status} | ${run.title}` : 'SimCluster';
    say('status', run?.status ?? 'No runs yet. One will appear here when it starts.');
    if (run) {
      part('progress').value = run.shareDone ?? 0;
      say('result', run.finding);
      say('advice', run.advice);
      say('command', run.command);
      part('next').hidden = !run.advice;
      part('thresholds').replaceChildren(...run.thresholds.map(threshold => make('p', { className: threshold.look }, threshold.text)));
      for (const list of ['facts', 'terms']) {
        part(list).replaceChildren(...run[list].map(one => make('div', {}, make('dt', {}, one.label), ' ', make('dd', {}, one.value))));
      }
      const [headers, ...rows] = run.table.map(row => row.cells);
      page.fillTable(part('learners'), headers, rows, column => column === 0);
      say('meaning', run.meaning);
      showCharts(run.charts);
    }
  }

  function take(answer) {
    runs = answer.runs;
    if (hasClosed !== answer.closing) {
      // An ending stays on the screen for long, so it says when it was.
      say('farewell', answer.farewell);
      const time = new Date().toLocaleTimeString();
      say('ended', answer.closing ? `The command ended at ${time}. The next one that serves this address will show here.` : '');
    }
    hasClosed = answer.closing;
    show();
  }

  // Null if the server has gone.
  const ask = (file, patience) => fetch(file, { cache: 'no-store', signal: AbortSignal.timeout(patience) })
    .then(response => response.json()).catch(() => null);

  // The process ends with its run, so a poll would nearly always miss the end. This request is held open until then.
  async function listenForTheEnd(asked) {
    isListening = true;
    for (let answer = {}; answer && !hasClosed; asked = null) {
      answer = await (asked ?? ask('ending.json', 60 * pollMilliseconds));
      if (answer?.runs) {
        take(answer);
      }
    }
    isListening = false;
  }

  async function poll() {
    // After any ending, `resume` or another run may serve this address.
    const hadClosed = hasClosed, answer = await ask('live.json', 15 * pollMilliseconds);
    setTimeout(poll, pollMilliseconds);
    if (answer?.runs && hadClosed === hasClosed) {
      take(answer);
      isListening || hasClosed || listenForTheEnd();
    } else if (!hasClosed) {
      say('problem', answer?.problem ?? 'The server is not answering, so this page has stopped moving. If its command was killed, '
        + '`simcluster resume` with the run\'s folder finishes the run.');
    }
  }

  part('runs').addEventListener('change', event => {
    chosen = event.target.value;
    show();
  });
  listenForTheEnd(firstEnding);
  poll();
})();
