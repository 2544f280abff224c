// The arithmetic of `combo`. This file and its parts are AssemblyScript. `src/combo/kernel.ts`
// describes each export.

export { presetFactor, rebase, setDiagonal, setFactor, startCovariance } from './combo/covariance';
export {
  determinantExponent,
  determinantFraction,
  eliminateAll,
  narrow,
  quadraticForm,
  startElimination,
  vary,
  widen,
} from './combo/elimination';
export { setExcess } from './combo/improvement';
export { observe, startObservations } from './combo/observations';
export { setWord, stagedWord } from './combo/points';
export {
  addObservation,
  invertColumn,
  predict,
  predictedMean,
  predictedVariance,
  setProcess,
  setProcessFactor,
  startProcesses,
} from './combo/processes';
export {
  addCandidate,
  addNeighbours,
  boundCandidates,
  highestBound,
  rankCandidates,
  startScreening,
  takeOrTighten,
} from './combo/screening';
