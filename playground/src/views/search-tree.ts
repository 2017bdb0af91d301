// The search tree. Each node is a goal, and below it is what was tried next: one branch for each clause that matched.

import { element, oncePerFrame, shape } from '../dom.js';
import type { Port } from '../protocol.js';

interface Node {
  text: string;
  state: 'call' | 'fail' | 'answer';
  /** The line of the clause that led here, or 0. */
  via: number;
  parent?: Node;
  children: Node[];
}

const mostNodes = 500;
const longestLabel = 30;
const [characterWidth, padding, gap, boxHeight, rowHeight] = [7.3, 16, 12, 24, 48];

export class SearchTree {
  #query: Node = { text: '', state: 'call', via: 0, children: [] };
  #tip = this.#query;
  #via = 0;
  #size = 0;
  readonly #byInvocation = new Map<number, Node>();
  readonly redraw = oncePerFrame(() => this.#draw());

  constructor(readonly root: HTMLElement) {}

  begin(): void {
    this.#query = this.#tip = { text: '?-', state: 'call', via: 0, children: [] };
    this.#via = this.#size = 0;
    this.#byInvocation.clear();
  }

  visit({ name, invocation, goal, line }: Port): void {
    if (this.#size >= mostNodes) return;
    const node = this.#byInvocation.get(invocation);
    if (name === 'call') {
      if (node) this.#takeBack(node, invocation);
      this.#byInvocation.set(invocation, this.#grow(goal, 'call'));
    } else if (node && (name === 'unify' || name === 'redo')) {
      [this.#tip, this.#via] = [node, name === 'unify' ? line : 0];
    } else if (node && (name === 'fail' || name === 'exception')) {
      if (node.children.length === 0) node.state = 'fail';
      [this.#tip, this.#via] = [node.parent ?? node, 0];
    }
    this.redraw();
  }

  answer(): void {
    if (this.#size < mostNodes) this.#tip = this.#grow('answer', 'answer').parent ?? this.#tip;
    this.redraw();
  }

  #grow(text: string, state: Node['state']): Node {
    const node: Node = { text, state, via: this.#via, parent: this.#tip, children: [] };
    this.#tip.children.push(node);
    [this.#tip, this.#via] = [node, 0];
    this.#size++;
    return node;
  }

  /** A retry calls a goal again under its old number. */
  #takeBack(node: Node, invocation: number): void {
    [this.#tip, this.#via] = [node.parent ?? node, node.via];
    this.#tip.children.splice(this.#tip.children.indexOf(node));
    for (const known of this.#byInvocation.keys()) if (known >= invocation) this.#byInvocation.delete(known);
  }

  #draw(): void {
    if (this.#size === 0 || this.root.hidden) return;
    const path = new Set<Node>();
    for (let node: Node | undefined = this.#tip; node; node = node.parent) path.add(node);
    const places = layOut(this.#query);
    const [edges, boxes]: [SVGElement[], SVGElement[]] = [[], []];
    let [width, height] = [0, 0];
    for (const [node, place] of places) {
      const above = node.parent && places.get(node.parent);
      if (above) edges.push(edge(above, place, node.via, path.has(node)));
      boxes.push(box(node, place, node === this.#tip));
      [width, height] = [Math.max(width, place.x + widthOf(node) / 2 + gap), Math.max(height, place.y + rowHeight)];
    }
    const picture = shape(
      'svg',
      { width, height, role: 'img', 'aria-label': `A tree of ${this.#size} goals` },
      ...edges,
      ...boxes,
    );
    const note = this.#size >= mostNodes ? [element('p', 'hint', `The drawing ends after ${mostNodes} goals.`)] : [];
    this.root.replaceChildren(picture, ...note);
    const { x = 0, y = 0 } = places.get(this.#tip) ?? {};
    this.root.scrollTo(x - this.root.clientWidth / 2, y + 2 * rowHeight - this.root.clientHeight);
  }
}

interface Place {
  x: number;
  y: number;
}

function labelOf({ text, state }: Node): string {
  const mark = { call: '', fail: '✕ ', answer: '✓ ' }[state];
  return mark + (text.length > longestLabel ? `${text.slice(0, longestLabel - 1)}…` : text);
}

const widthOf = (node: Node) => labelOf(node).length * characterWidth + padding;

/** Gives each subtree a band of its own, and centres a node in its band. */
function layOut(root: Node): Map<Node, Place> {
  const bands = new Map<Node, { own: number; below: number }>();
  const measure = (node: Node): number => {
    const below = node.children.reduce((sum, child) => sum + measure(child), 0);
    const own = Math.max(widthOf(node) + gap, below);
    bands.set(node, { own, below });
    return own;
  };
  const places = new Map<Node, Place>();
  const place = (node: Node, left: number, y: number): number => {
    const { own = 0, below = 0 } = bands.get(node) ?? {};
    places.set(node, { x: left + own / 2, y });
    node.children.reduce((next, child) => place(child, next, y + rowHeight), left + (own - below) / 2);
    return left + own;
  };
  measure(root);
  place(root, gap, gap);
  return places;
}

function edge(from: Place, to: Place, line: number, isLive: boolean): SVGElement {
  const top = from.y + boxHeight;
  const path = shape('path', { d: `M${from.x} ${top}V${top + 8}H${to.x}V${to.y}` });
  const label = line > 0 ? [shape('text', { x: to.x + 5, y: to.y - 4 }, `line ${line}`)] : [];
  return shape('g', { class: isLive ? 'edge live' : 'edge' }, path, ...label);
}

function box(node: Node, { x, y }: Place, isTip: boolean): SVGElement {
  const width = widthOf(node);
  return shape(
    'g',
    { class: `node ${node.state === 'answer' ? 'exit' : node.state}${isTip ? ' tip' : ''}` },
    shape('title', {}, node.text),
    shape('rect', { x: x - width / 2, y, width, height: boxHeight, rx: 6 }),
    shape('text', { x, y: y + 16 }, labelOf(node)),
  );
}
