import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon, type IconName } from './icon.js';
import logo from './logo.svg';
import './tokens.css';
import './base.css';
import './controls.css';
import './shell.css';

export interface NavItem<Id extends string> {
  id: Id;
  label: string;
  icon: IconName;
  href: string;
}

interface ShellProps<Id extends string> {
  items: NavItem<Id>[];
  current: string;
  /** Changes with each page, where several stand under one item. */
  place?: string;
  onNavigate: (id: Id) => void;
  /** Stands at the end of the top bar. */
  aside: ComponentChildren;
  footer?: ComponentChildren;
  children: ComponentChildren;
}

export function Shell<Id extends string>(props: ShellProps<Id>): VNode {
  const { items, current, place = current, onNavigate, aside, footer, children } = props;
  const main = useRef<HTMLElement>(null);
  const shown = useRef(place);
  useLayoutEffect(() => {
    if (shown.current === place) return;
    shown.current = place;
    scrollTo(0, 0);
    // A view may have put the focus in its first field already.
    if (!main.current?.contains(document.activeElement)) main.current?.focus({ preventScroll: true });
  }, [place]);

  const follow = (event: MouseEvent, id: Id): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    onNavigate(id);
  };
  return (
    <>
      <header class="top-bar">
        <span class="brand">
          <img src={logo} alt="" width={26} height={26} />
          BiomAPI
        </span>
        <nav class="views" aria-label="Main">
          {items.map(({ id, label, icon, href }) => (
            <a href={href} aria-current={id === current ? 'page' : undefined} onClick={(event) => follow(event, id)}>
              <Icon name={icon} />
              {label}
            </a>
          ))}
        </nav>
        {aside}
      </header>
      <main ref={main} tabIndex={-1}>
        {children}
      </main>
      {footer && <footer class="status-bar">{footer}</footer>}
    </>
  );
}

interface PageProps {
  title: string;
  lead: string;
  width?: 'narrow' | 'broad';
  children: ComponentChildren;
}

export function Page({ title, lead, width, children }: PageProps): VNode {
  return (
    <div class={`page ${width ?? ''}`}>
      <div class="page-head">
        <h1>{title}</h1>
        <p>{lead}</p>
      </div>
      {children}
    </div>
  );
}
