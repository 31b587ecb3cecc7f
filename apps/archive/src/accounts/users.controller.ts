import { Body, Controller, Get, Patch, Post } from '@nestjs/common';
import type { Account } from '#archive-api';
import { parse } from '../http/refusals.js';
import { Id, Needs, Who } from '../http/routes.js';
import type { Actor } from './access.js';
import { newUser, userChanges, Users } from './users.js';

@Controller('api/archive/users')
@Needs('admin')
export class UsersController {
  constructor(private readonly users: Users) {}

  @Get()
  list(): Promise<Account[]> {
    return this.users.list();
  }

  @Post()
  create(@Who() who: Actor, @Body() body: unknown): Promise<Account | null> {
    return this.users.create(who, parse(newUser, body));
  }

  @Patch(':id')
  update(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<Account> {
    return this.users.update(who, id, parse(userChanges, body));
  }
}
