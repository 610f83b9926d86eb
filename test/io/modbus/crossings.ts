/** A long stale limit keeps a loaded machine from losing a device that a test expects to stay. */
export const follower = (url, stale = '3 s') => `
  device io "${url}" stale_after ${stale}
  input key at io discrete 0
  output lamp at io coil 0
  output alive at io coil 1
  lamp = key
  alive = true`;
export const twoDevices = (one, other, stale) => `
  device io "${one}" stale_after ${stale}
  device far "${other}" unit 2 stale_after ${stale}
  input key at io discrete 0
  input far_key at far discrete 0
  output lamp at io coil 0
  output far_lamp at far coil 0
  lamp = key
  far_lamp = far_key`;
