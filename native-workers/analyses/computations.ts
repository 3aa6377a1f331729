import type { Kind } from '../../app/analyses/catalogue';
import { computeLyapunov } from './lyapunov/lyapunov';
import type { Computation } from './task';
import { computeTrajectory } from './trajectory';

export const COMPUTATIONS: Readonly<Record<Kind, Computation>> = {
  lyapunov: computeLyapunov,
  trajectory: computeTrajectory,
};
