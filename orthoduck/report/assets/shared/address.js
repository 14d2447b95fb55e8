// The view lives in the URL's hash, as in #orthologs&ortholog-table=chrI or #gene=YAL001C.
// The first key names the element to scroll to. So a view can be linked to, and Back returns to it.

const address = (() => {
  const watchers = [];

  function decode(text) {
    try {
      return decodeURIComponent(text);
    } catch {
      return text; // a lone %, as typed by hand
    }
  }

  // A section is a key whose value is "".
  function read() {
    const parts = location.hash.slice(1).split("&").filter(Boolean);
    return new Map(parts.map((part) => part.split(/=(.*)/s)).map(([key, value]) => [decode(key), decode(value ?? "")]));
  }

  function hashOf(state) {
    const encode = (text) => encodeURIComponent(text).replace(/%3A/g, ":").replace(/%2C/g, ",");
    return `#${[...state].map(([key, value]) => encode(key) + (value === "" ? "" : `=${encode(value)}`)).join("&")}`;
  }

  function changed(changes, section) {
    const state = read();
    for (const [key, value] of state) {
      if (section && value === "") state.delete(key);
    }
    for (const [key, value] of Object.entries(changes)) {
      if (value == null || value === "") state.delete(key);
      else state.set(key, value);
    }
    return hashOf(section ? new Map([[section, ""], ...state]) : state);
  }

  const target = () => document.getElementById([...read().keys()][0]);
  const rememberScroll = () => history.replaceState({ scroll: scrollY }, "");
  const notify = () => Promise.all(watchers.map((watcher) => watcher()));

  async function restore() {
    const scroll = history.state?.scroll;
    await notify();
    if (scroll !== undefined) scrollTo(0, scroll);
    else target()?.scrollIntoView();
  }

  async function go(changes, section) {
    rememberScroll();
    const hash = changed(changes, section);
    if (hash !== location.hash) history.pushState(null, "", hash);
    await notify();
    const shown = section && document.getElementById(section);
    if (!shown) return;
    // The keyboard goes on from the section, and not from the link that led there.
    if (!shown.contains(document.activeElement)) {
      shown.tabIndex = -1;
      shown.focus({ preventScroll: true });
    }
    shown.scrollIntoView();
    rememberScroll();
  }

  function followSectionLink(event) {
    const section = event.target.closest("a[href^='#']")?.getAttribute("href").slice(1);
    if (!section || !document.getElementById(section) || !isPlainClick(event)) return;
    event.preventDefault();
    go({}, section);
  }

  // Called once the page is drawn. The browser would have scrolled before the charts took their room.
  async function start() {
    history.scrollRestoration = "manual";
    await restore();
    addEventListener("popstate", restore);
    addEventListener("scroll", afterPause(150, rememberScroll));
    addEventListener("beforeunload", rememberScroll);
    document.addEventListener("click", followSectionLink);
  }

  return {
    get: (key) => read().get(key) || null,
    link: (values) => hashOf(Object.entries(values).filter(([, value]) => value != null)),
    replace: (changes, section) => history.replaceState({ scroll: scrollY }, "", changed(changes, section)),
    watch: (watcher) => watchers.push(watcher),
    go,
    start,
  };
})();
