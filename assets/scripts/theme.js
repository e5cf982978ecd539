/** Light and dark. The page's head sets the first theme, from storage or the system. */

/** @returns {"light" | "dark"} */
export function currentTheme() {
  return document.documentElement.dataset.bsTheme === "dark" ? "dark" : "light";
}

export function toggleTheme() {
  const theme = currentTheme() === "dark" ? "light" : "dark";
  document.documentElement.dataset.bsTheme = theme;
  try {
    localStorage.setItem("secrelay-theme", theme);
  } catch {
    // Storage is blocked, so the choice lasts for this page only.
  }
  document.dispatchEvent(new Event("themechange"));
}
