import { Body, Controller, Delete, Get, HttpCode, Patch, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import type { Listing, PatientDetail, PatientSummary } from '#archive-api';
import type { Actor } from '../accounts/access.js';
import { Paging } from '../http/paging.js';
import { id, parse } from '../http/refusals.js';
import { Id, Needs, sendFile, Url, Who } from '../http/routes.js';
import { newPatient, Patients } from './patients.js';
import { EXPORT_TYPES, Results } from './results.js';

const format = z.enum(Object.keys(EXPORT_TYPES) as (keyof typeof EXPORT_TYPES)[]);
const merger = z.object({ into: id });

@Controller('api/archive/patients')
@Needs('viewer')
export class PatientsController {
  constructor(
    private readonly patients: Patients,
    private readonly results: Results,
  ) {}

  @Get()
  async list(@Who() who: Actor, @Url() url: URL): Promise<Listing<PatientSummary>> {
    const paging = new Paging(url);
    const { count, patients } = await this.patients.search(who, url.searchParams.get('q')?.trim() ?? '', paging);
    return paging.listing(count, patients);
  }

  @Post()
  @Needs('editor')
  async create(@Who() who: Actor, @Body() body: unknown): Promise<PatientSummary> {
    return this.patients.summary(who, await this.patients.create(who, parse(newPatient, body)));
  }

  @Get(':id')
  detail(@Who() who: Actor, @Id() patient: number): Promise<PatientDetail> {
    return this.patients.detail(who, patient);
  }

  @Patch(':id')
  @Needs('editor')
  async update(@Who() who: Actor, @Id() patient: number, @Body() body: unknown): Promise<PatientSummary> {
    await this.patients.update(who, patient, parse(newPatient.partial(), body));
    return this.patients.summary(who, patient);
  }

  @Get(':id/export')
  async export(@Who() who: Actor, @Id() patient: number, @Url() url: URL, @Res() response: Response): Promise<void> {
    const wanted = parse(format, url.searchParams.get('format') ?? 'csv', 'format');
    sendFile(response, await this.results.export(who, patient, wanted), 'attachment');
  }

  @Post(':id/merge')
  @HttpCode(204)
  @Needs('admin')
  merge(@Who() who: Actor, @Id() patient: number, @Body() body: unknown): Promise<void> {
    return this.patients.merge(who, patient, parse(merger, body).into);
  }

  @Delete(':id')
  @HttpCode(204)
  @Needs('admin')
  erase(@Who() who: Actor, @Id() patient: number): Promise<void> {
    return this.patients.erase(who, patient);
  }
}
