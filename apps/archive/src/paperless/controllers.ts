import { CustomFieldsController } from './custom-fields.controller.js';
import { DocumentActionsController } from './document-actions.controller.js';
import { DocumentListsController } from './document-lists.controller.js';
import { DocumentController } from './document.controller.js';
import { LABEL_CONTROLLERS } from './labels.controller.js';
import { LoginController } from './login.controller.js';
import { StatisticsController } from './statistics.controller.js';
import { TasksController } from './tasks.controller.js';
import { UnsupportedController } from './unsupported.controller.js';

/** In the order of matching: `documents/next_asn` before `documents/:id`, and the catch-all last. */
export const PAPERLESS_CONTROLLERS = [
  LoginController,
  DocumentListsController,
  DocumentActionsController,
  DocumentController,
  ...LABEL_CONTROLLERS,
  CustomFieldsController,
  TasksController,
  StatisticsController,
  UnsupportedController,
];
