import moonlift from "moonlift/vite";

export default { plugins: [moonlift()] };
