import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const caseText = (name) => readFileSync(join(import.meta.dirname, 'cases', `${name}.dde`), 'utf8');

export const mackeyGlass = (tau) =>
  `x' = a*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x\na = 0.2\ntau = ${tau}\nhistory x = 0.5`;

export const forcedCubic = (a) => `x' = -a*x(t - 1) - pi/4*x^3 + 3*pi/2*sin(2*pi*t)\na = ${a}\nhistory x = 0.1`;

export const lorenz = (tau) => `
x' = 10*(y - x)
y' = 28*x - y - x*z(t - ${tau})
z' = x*y - 8/3*z(t - ${tau})
history x = 1
history y = 1
history z = 1`;

export const BROWNIAN = `x' = 0.5*sin(integral(x(s), s, t - 5.5, t))\nhistory x = 0.3`;
export const BIMODAL = `x' = 0.5*x(t - 3.35) - 20*x(t - 3.35)^3\nhistory x = 0.05`;
export const ENSO = `x' = -2.1*tanh(10*x(t - 0.95)) + 1.05*tanh(10*x(t - 5.13)) + 3*cos(2*pi*t)\nhistory x = 0.025`;
export const LINEAR = `x' = -x(t - 1)\nhistory x = 1`;

/** The real parts of Lambert's W_k(−1), the roots of λ = −e^(−λ). Each belongs to a complex pair. */
export const LAMBERT = [-0.3181315, -0.3181315, -2.0622777, -2.0622777];
