import 'reflect-metadata';
import { RequestMethod, type Type } from '@nestjs/common';
import { METHOD_METADATA, MODULE_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import type { Role } from '#archive-api';
import { ArchiveModule } from '../../apps/archive/src/archive.module.js';
import { NEEDS } from '../../apps/archive/src/http/routes.js';

export interface Route {
  method: string;
  /** Under `/api/`, with `:id` where it takes one. */
  path: string;
  name: string;
  needs: Role | 'nobody' | undefined;
}

function routesOf(controller: Type): Route[] {
  const handlers = Object.getOwnPropertyNames(controller.prototype).map((name) => controller.prototype[name]);
  return handlers
    .filter((handler) => Reflect.hasMetadata(METHOD_METADATA, handler))
    .flatMap((handler) =>
      [Reflect.getMetadata(PATH_METADATA, handler)].flat().map((own: string) => {
        const method = RequestMethod[Reflect.getMetadata(METHOD_METADATA, handler)]!.replace('ALL', 'POST');
        const path = `${Reflect.getMetadata(PATH_METADATA, controller)}/${own}`.replace(/^api\/|\/+$/g, '');
        const needs = Reflect.getMetadata(NEEDS, handler) ?? Reflect.getMetadata(NEEDS, controller);
        return { method, path, name: `${method} /${path}`, needs };
      }),
    );
}

/** Read from the service's own decorators, so that a new route is tested without anyone remembering to. */
export const ROUTES: Route[] = Reflect.getMetadata(MODULE_METADATA.CONTROLLERS, ArchiveModule).flatMap(routesOf);
