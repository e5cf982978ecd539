/** Keeps the images of the latest floor plans, for dashboard/components/floor_plan.py. They would overfill the tab's storage. */

import { propsOf, update } from "./dash.js";

const MOST_PLANS = 10;

/** @param {IDBRequest} request @returns {Promise<Json>} */
const result = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));

async function plans() {
  const request = indexedDB.open("secrelay");
  request.onupgradeneeded = () => request.result.createObjectStore("plans", { keyPath: "id" }).createIndex("at", "at");
  return (await result(request)).transaction("plans", "readwrite").objectStore("plans");
}

/** @param {{id: string, data: string}} plan */
export async function keepPlan(plan) {
  try {
    const store = await plans();
    await result(store.put({ ...plan, at: Date.now() }));
    for (const id of (await result(store.index("at").getAllKeys())).slice(0, -MOST_PLANS)) store.delete(id);
  } catch {
    update("notice-warning", { children: "This browser cannot keep the floor plan's picture between pages. Save the scenario file.", is_open: true });
  }
}

/** Put a plan's image in the `floor-plan` store, unless it is there. @param {string} id */
export async function findPlan(id) {
  if (propsOf("floor-plan").data?.id === id) return;
  const { data = "" } = (await plans().then((store) => result(store.get(id))).catch(() => null)) ?? {};
  if (propsOf("page-update").data.plan !== id) return;
  update("floor-plan", { data: { id, data } });
  if (!data) update("notice-warning", { children: "Links leave out the floor plan's picture. Open the scenario file to see it. No number depends on it.", is_open: true });
}
