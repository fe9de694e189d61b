// The shop works without this file. It adds what lives in the browser alone.
const [stores, bus, ui] = await Promise.all(['store', 'bus', 'ui'].map(name => Tandem.load(name)));
const preferences = stores.create({ persist: { key: 'shop', paths: ['favourites'] }, sync: 'shop' });

for (const button of document.querySelectorAll('[data-favourite]')) {
  const favourite = preferences.writable(`favourites.${button.dataset.favourite}`);
  favourite.subscribe(isOn => (button.ariaPressed = String(!!isOn)));
  button.addEventListener('click', () => favourite.update(isOn => !isOn));
}

bus.on('review:posted', ({ data }) => ui.toast({ text: `${data.name} has posted a review.`, corner: 'bottomLeft' }));
