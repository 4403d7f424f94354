// Whatever a test opens is closed after it, in reverse. What `beforeAll` opens lasts for the file.
const forFile: (() => unknown)[] = [];
let forTest: (() => unknown)[] | null = null;

export function closeLater(close: () => unknown) {
  (forTest ?? forFile).push(close);
}

async function closeAll(closers) {
  // One that fails must not leave the rest open, or jest could not exit.
  const errors = [];
  for (const close of closers.splice(0).reverse()) {
    try {
      await close();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

beforeEach(() => {
  forTest = [];
});
afterEach(async () => {
  await closeAll(forTest).finally(() => (forTest = null));
});
afterAll(() => closeAll(forFile));
