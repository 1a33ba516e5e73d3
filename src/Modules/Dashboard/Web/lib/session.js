/** Who is looking. The shell fills it in before any page is shown. */
export const session = {
  /** @type {string | null} The key's name; null where no sign-in is needed. */
  name: null,
  /** @type {'ingest' | 'read' | 'admin'} */
  role: 'admin',
  /** @type {string[] | null} The only stores that they may see; null for all. */
  stores: null,

  /** Whether they may load, undo and change things. */
  get isAdmin() {
    return this.role === 'admin' && this.stores === null;
  },
};
