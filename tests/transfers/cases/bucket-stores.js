/** The cases as they hold on `store`. Under its name, a case has what differs there, or `false`. */
export const casesFor = (store, cases) =>
  cases.filter((entry) => entry[store] !== false).map((entry) => ({ ...entry, ...entry[store] }));
