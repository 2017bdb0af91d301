import { Shelf } from '../shelf.js';

const shelf = new Shelf('localStorage', 'dark', (value) => typeof value === 'boolean');

/** The page follows the system's theme until the toggle is pressed. */
export function bindThemeToggle(toggle: HTMLElement): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = shelf.read();
  const isDark = () => chosen ?? system.matches;
  const apply = () => {
    document.documentElement.style.colorScheme = isDark() ? 'dark' : 'light';
    toggle.setAttribute('aria-pressed', String(isDark()));
  };
  toggle.addEventListener('click', () => {
    chosen = !isDark();
    shelf.write(chosen);
    apply();
  });
  system.addEventListener('change', apply);
  apply();
}
