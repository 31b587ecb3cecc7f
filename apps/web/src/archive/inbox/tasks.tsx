import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { STAGES, type StageEvent, type Task } from '#archive-api';
import { Badge, Button, Spinner, type Tone } from '../../ui/controls.js';
import { formatMoment } from '../../ui/format.js';
import { Icon, type IconName } from '../../ui/icon.js';
import { FailureNotice, useTask } from '../../ui/task.js';
import { call, get, type Query } from '../api.js';
import { useLoad, type Load } from '../parts/load.js';
import { hrefOf } from '../route.js';
import { useUser } from '../user.js';

const POLL_MS = { busy: 1000, idle: 3000 };
const STATES: Record<Task['status'], [Tone, string]> = {
  PENDING: ['info', 'Waiting'],
  STARTED: ['info', 'Reading'],
  SUCCESS: ['good', 'Done'],
  FAILURE: ['bad', 'Failed'],
  REVOKED: ['info', 'Cancelled'],
};
const STAGE_ICONS: Record<StageEvent['status'], IconName> = {
  started: 'clock',
  completed: 'check',
  skipped: 'right',
  failed: 'conflict',
};

export const isOpen = (task: Task): boolean => task.date_done === null;
export const hasFailed = (task: Task): boolean =>
  task.status === 'FAILURE' || task.stages.some(({ status }) => status === 'failed');

/**
 * Tasks are polled, since each look at documents is audited. `onSettled` says when documents are worth another look:
 * some task has ended, and none is under way.
 */
export function useTasks(query: Query, onSettled: () => void): Load<Task[]> {
  const tasks = useLoad(() => get<Task[]>('tasks/', query), []);
  const isBusy = tasks.value?.some(isOpen) ?? false;
  // Each answer sets off the next request, so that a slow one is never overtaken.
  useEffect(() => {
    if (!tasks.value && !tasks.failure) return;
    const poll = (): void => {
      if (document.hidden) return;
      clearInterval(timer);
      tasks.reload();
    };
    const timer = setInterval(poll, isBusy ? POLL_MS.busy : POLL_MS.idle);
    return () => clearInterval(timer);
  }, [tasks.value, tasks.failure]);

  const ended = useRef<Set<number> | null>(null);
  useEffect(() => {
    if (!tasks.value || (isBusy && ended.current)) return;
    const [before, now] = [ended.current, tasks.value.filter((task) => !isOpen(task)).map(({ id }) => id)];
    ended.current = new Set(now);
    if (before && now.some((id) => !before.has(id))) onSettled();
  }, [tasks.value]);
  return tasks;
}

export function dismiss(tasks: Task[]): Promise<void> {
  return call('POST', 'tasks/acknowledge/', { tasks: tasks.map(({ id }) => id) });
}

export function TaskEntry({ task, onChange }: { task: Task; onChange: () => void }): VNode {
  const { canEdit } = useUser();
  const acting = useTask();
  const { task_file_name: name, related_document: document } = task;
  const stages = STAGES.flatMap((stage) => task.stages.findLast((event) => event.stage === stage) ?? []);
  const problems = new Set(stages.filter(({ status }) => status === 'failed').map(({ message }) => message));
  const [tone, state] =
    task.status === 'SUCCESS' && hasFailed(task) ? (['doubt', 'Kept, not read'] as const) : STATES[task.status];
  const action = (text: string, work: () => Promise<void>): VNode => (
    <Button kind="quiet" label={`${text} ${name}`} onClick={() => acting.run(() => work().finally(onChange))}>
      {text}
    </Button>
  );
  return (
    <li class="entry">
      <div class="entry-text">
        <b>{document ? <a href={hrefOf('documents', Number(document))}>{name}</a> : name}</b>
        <small class="stages">
          <span>{formatMoment(task.date_created)}</span>
          {stages.map(({ stage, status, message }) => (
            <span class={status} title={message ?? status}>
              {status === 'started' && isOpen(task) ? <Spinner /> : <Icon name={STAGE_ICONS[status]} />}
              {stage} <span class={status === 'completed' ? 'unseen' : undefined}>{status}</span>
            </span>
          ))}
        </small>
        {[...problems].map((message) => (
          <small class="problem">{message}</small>
        ))}
        {task.status !== 'SUCCESS' && task.result && (
          <small class={tone === 'bad' ? 'problem' : ''}>{task.result}</small>
        )}
        <FailureNotice failure={acting.failure} />
      </div>
      <span class="row tight">
        <Badge tone={tone}>{state}</Badge>
        {canEdit && isOpen(task) && action('Cancel', () => call('POST', `archive/tasks/${task.id}/cancel`))}
        {canEdit &&
          !isOpen(task) &&
          document &&
          tone !== 'good' &&
          action('Rerun', () => call('POST', `archive/documents/${document}/rerun`).then(() => dismiss([task])))}
        {canEdit && !isOpen(task) && !task.acknowledged && action('Dismiss', () => dismiss([task]))}
      </span>
    </li>
  );
}
