/**
 * Makes a double click on a button count once. By its second click the first may have taken effect,
 * and moved another button under the pointer.
 * @param {HTMLElement} area
 */
export function ignoreRepeatClicks(area) {
  /** @param {MouseEvent} event */
  function ignore(event) {
    const isOnButton = event.target instanceof Element && event.target.closest('button');
    if (event.detail < 2 || !isOnButton) return;
    event.preventDefault();
    event.stopPropagation();
  }
  area.addEventListener('click', ignore, { capture: true });
}
