import { BIMODAL, BROWNIAN, caseText, ENSO, forcedCubic, LAMBERT, LINEAR, lorenz, mackeyGlass } from './models';

/**
 * Long runs of an independent method-of-steps program (RK4, Hermite history), several confirmed by JiTCDDE. Each entry
 * is a value and its standard error or, where that is larger, half a unit of its last digit.
 */
export const SPECTRA = {
  'Mackey–Glass, τ = 50': [
    mackeyGlass(50),
    [
      [5.84e-3, 1e-5],
      [3.15e-3, 1e-5],
      [0, 0],
      [-0.28e-3, 1e-5],
      [-5.05e-3, 1e-5],
      [-9.77e-3, 1e-5],
    ],
  ],
  'Mackey–Glass, τ = 10': [
    mackeyGlass(10),
    [
      [0, 0],
      [-0.02011, 5e-6],
      [-0.12916, 5e-6],
      [-0.12916, 5e-6],
    ],
  ],
  'Mackey–Glass, τ = 17': [
    mackeyGlass(17),
    [
      [0.00515, 1e-5],
      [0, 0],
      [-0.03874, 2e-5],
      [-0.05277, 2e-5],
    ],
  ],
  'Mackey–Glass, τ = 23': [
    mackeyGlass(23),
    [
      [0.00944, 2e-5],
      [0, 0],
      [-0.01184, 3e-5],
    ],
  ],
  'forced cubic, a = 0.4968': [
    forcedCubic(0.4968),
    [
      [-1.003, 5e-5],
      [-1.003, 5e-5],
      [-2.7627, 5e-5],
    ],
  ],
  'forced cubic, a = 2.7705': [
    forcedCubic(2.7705),
    [
      [-0.3067, 5e-5],
      [-0.3067, 5e-5],
      [-1.1215, 5e-5],
    ],
  ],
  'forced cubic, a = 4': [
    forcedCubic(4),
    [
      [0, 0],
      [-0.6427, 5e-5],
      [-0.9793, 5e-5],
    ],
  ],
  'nearly Brownian': [
    BROWNIAN,
    [
      [0.1137, 3e-4],
      [0, 0],
      [-0.3594, 3e-4],
    ],
  ],
  bimodal: [
    BIMODAL,
    [
      [0.0703, 2e-4],
      [0, 0],
      [-0.2692, 4e-4],
    ],
  ],
  ENSO: [
    ENSO,
    [
      [0, 0],
      [-0.1405, 1e-4],
      [-3.5, 0.03],
    ],
  ],
  'Lorenz, τ = 0.13': [
    lorenz(0.13),
    [
      [0.975, 2e-3],
      [0, 0],
      [-10.257, 3e-3],
      [-14.556, 3e-3],
    ],
  ],
  'Lorenz, τ = 0.15': [
    lorenz(0.15),
    [
      [0, 0],
      [-1.069, 2e-3],
      [-5.615, 1e-3],
      [-10.854, 1e-3],
    ],
  ],
  jerk: [
    caseText('delayed-jerk'),
    [
      [0.0767, 3e-4],
      [0.024, 1e-3],
      [0, 0],
      [-0.073, 1e-3],
    ],
  ],
  'x′ = −x(t − 1)': [LINEAR, LAMBERT.map((value) => [value, 5e-8])],
};
