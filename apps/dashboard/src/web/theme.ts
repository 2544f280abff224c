import type { Theme } from '@octs/report';
import { effect, type Signal, signal } from '@preact/signals';

const KEY = 'octs-theme';
const system = matchMedia('(prefers-color-scheme: dark)');

/** The visitor's choice, or else the system's. A browser may forbid a file to store anything. */
function preferred(): Theme {
  try {
    const chosen = localStorage.getItem(KEY);
    if (chosen === 'light' || chosen === 'dark') return chosen;
  } catch {}
  return system.matches ? 'dark' : 'light';
}

export const theme: Signal<Theme> = signal(preferred());

system.addEventListener('change', () => {
  theme.value = preferred();
});
effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

export function switchTheme(): void {
  theme.value = theme.value === 'dark' ? 'light' : 'dark';
  try {
    localStorage.setItem(KEY, theme.value);
  } catch {}
}
