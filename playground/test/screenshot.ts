// Takes the README's screenshot.

import { launch } from './support.js';

const site = await launch();
const user = await (await site.visitor({ viewport: { width: 1280, height: 910 }, deviceScaleFactor: 1.5 })).open();
await user.press('All');
await user.until('no more');
await user.tab('Search tree');
await user.textbox('Query').fill('sibling(A, B).');
await user.press('Debug');
await user.press('Play');
await user.until('1 answer');
await user.press('Play');
await user.press('Next');
await user.until('In the debugger');
await user.press('Creep');
await user.page.locator('.current-line').waitFor();
await user.page.screenshot({ path: '../docs/playground.png' });
await site.close();
