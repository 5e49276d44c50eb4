import type { Project } from './project-file.ts'

/** Whether the run-time manager may move or preempt a module of the native flow. */
export const isPreemptible = ({ spec }: Project, module: string): boolean =>
  spec.modules[module]?.preemptible !== false

/** Whether synthesis must keep all of a module's state where a capture sees it. Vivado synthesises for itself. */
export const needsCapturableState = (project: Project, module: string): boolean =>
  project.spec.flow === 'native' && isPreemptible(project, module)
