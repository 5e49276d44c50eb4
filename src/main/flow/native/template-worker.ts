// The entry point of a thread that places and routes modules.
import { parentPort } from 'node:worker_threads'
import { runTemplateJob, type TemplateJob } from './template-job.ts'

parentPort!.on('message', (job: TemplateJob) => parentPort!.postMessage(runTemplateJob(job)))
