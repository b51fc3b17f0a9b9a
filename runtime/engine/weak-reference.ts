// Some edge runtimes have no `WeakRef`. They never let a program see a collection, so there a strong one does as well.

class StrongReference<Target> {
  declare readonly deref: () => Target;

  constructor(target: Target) {
    this.deref = () => target;
  }
}

export const WeakReference = (
  typeof WeakRef === "function" ? WeakRef : StrongReference
) as WeakRefConstructor;
