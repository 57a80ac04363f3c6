// The book has a service worker too, whose scope includes this folder. JupyterLite would take that
// one for its own, and removes every one that it finds. So it is shown its own alone.

export function hideTheBooksWorker() {
  const workers = navigator.serviceWorker;
  if (!workers) return;
  const isLites = (address) => address?.startsWith(new URL("..", location.href).href);
  const { get: controller } = Object.getOwnPropertyDescriptor(ServiceWorkerContainer.prototype, "controller");
  Object.defineProperty(workers, "controller", {
    get: () => (isLites(controller.call(workers)?.scriptURL) ? controller.call(workers) : null),
  });
  const allRegistrations = workers.getRegistrations.bind(workers);
  workers.getRegistrations = async () => (await allRegistrations()).filter(({ scope }) => isLites(scope));
  workers.getRegistration = async () => (await workers.getRegistrations())[0];
}
