// A shared worker that gives one stream of events to all tabs. With a stream each, six tabs would
// use up the connections that a browser opens to one server.

import { hearEvents, type ServerEvent } from './events.ts';

const tabs = new Set<MessagePort>();
const latest = new Map<string, ServerEvent>();

hearEvents((event) => {
  if (event[0] === 'closed') latest.clear();
  else latest.set(event[0], event);
  for (const tab of tabs) tab.postMessage(event);
});

addEventListener('connect', (event) => {
  const [tab] = (event as MessageEvent).ports;
  tab.onmessage = ({ data: listens }) => {
    if (!listens) return void tabs.delete(tab);
    tabs.add(tab);
    for (const known of latest.values()) tab.postMessage(known);
  };
});
