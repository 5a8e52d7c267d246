// The address holds all that the reader has chosen, as #place?panel.menu=choice, and the page is drawn from it alone.
// So Back, reload and a shared link agree.

const address = {
  listeners: [],

  parse(hash) {
    const [, place, query] = hash.match(/^#?([^?]*)\??(.*)$/);
    return { place, state: new URLSearchParams(query) };
  },

  get state() {
    return this.parse(location.hash).state;
  },

  // An empty value takes its key out of the address.
  change(place, changes) {
    const state = this.state;
    for (const [key, value] of Object.entries(changes)) value ? state.set(key, value) : state.delete(key);
    const hash = `#${place}${String(state) && "?"}${state}`;
    if (hash !== location.hash) history.pushState("ours", "", hash);
    this.announce();
  },

  // A link keeps the reader's choices, except in a panel for which it has its own.
  follow(hash) {
    const { place, state } = this.parse(hash);
    const panelOf = (key) => key.split(".")[0];
    const panels = [...state.keys()].map(panelOf);
    const cleared = [...this.state.keys()].filter((key) => panels.includes(panelOf(key))).map((key) => [key, ""]);
    this.change(place, Object.fromEntries([...cleared, ...state]));
    this.scroll();
  },

  announce() {
    for (const listener of this.listeners) listener(this.state);
  },

  scroll() {
    const target = document.getElementById(this.parse(location.hash).place);
    target?.scrollIntoView();
    target?.focus({ preventScroll: true });
  },

  // The browser restores the scroll position of an entry that the page has seen before.
  arrive() {
    this.announce();
    if (history.state) return;
    history.replaceState("ours", "");
    this.scroll();
  },

  watch() {
    addEventListener("popstate", () => this.arrive());
    addEventListener("pageshow", () => this.announce());
    document.addEventListener("click", (event) => {
      const link = event.target.closest('a[href^="#"]');
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.follow(link.getAttribute("href"));
    });
    this.arrive();
  },
};
