/** Milliseconds without a movement, after which a gesture is taken to be over. */
const PAUSE = 180;

/** Whether a plot is being moved. A wheel or a held key never says when it has finished, so a pause has to. */
export class Gesture {
  #underWay = $state(false);
  #timer: ReturnType<typeof setTimeout> | undefined;

  get underWay(): boolean {
    return this.#underWay;
  }

  continue(): void {
    this.#underWay = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.#underWay = false), PAUSE);
  }
}
