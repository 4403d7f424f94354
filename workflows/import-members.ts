export async function importMembers(): Promise<void> {}
