// The tests that need Chromium. `npm test` leaves them out, so that it needs only Node.

import base from "../../vitest.config.js";

export default { test: { ...base.test, include: ["test/browser/*.browser.js"] } };
