// Uses the Lua modules as an application would, and prints what it saw as JSON.

import shop, { total } from "./shop.lua";

function failureOf(action) {
  try {
    action();
  } catch ({ message, stack }) {
    return { message, stack };
  }
}

async function main() {
  const results = { total: total([2, 3]), title: shop.title("corner shop"), early: shop.loaded() };
  shop.audit();
  shop.audit();
  results.late = shop.loaded();
  results.lazy = (await import("./lazy.lua")).default;
  const failures = [shop.refund, shop.refundSlowly].map((refund) => failureOf(() => refund(-1)));
  console.log(JSON.stringify({ results, failures }));
}

main();
