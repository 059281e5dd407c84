/** A path with the user's home folder in place of a leading `~`. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, () => process.getBuiltinModule("node:os").homedir());
}
