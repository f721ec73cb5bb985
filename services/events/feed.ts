import { z } from 'zod';
import type { RingbackEvent } from '../../domain/events.js';
import { ChannelFeed } from '../channel-feed.js';
import type { Dependencies } from '../dependencies.js';
import { EVENT_CHANNEL } from './publish.js';

// A process of another version may publish, so the type and the payload are left open.
const notificationSchema = z.object({
  organization_id: z.string(),
  event_type: z.string(),
  payload: z.looseObject({}),
});

export interface FeedListener {
  onEvent(organizationId: string, event: RingbackEvent): void;
  /** Events may have been missed. Nothing more comes until `listen` is called again. */
  onLost(): void;
}

/** The events of every process, through one `LISTEN` connection. */
export class EventFeed extends ChannelFeed {
  constructor(deps: Pick<Dependencies, 'pool' | 'log'>, listener: FeedListener) {
    super(deps, EVENT_CHANNEL, {
      onNotification(text) {
        const { organization_id, ...event } = notificationSchema.parse(JSON.parse(text));
        listener.onEvent(organization_id, event as unknown as RingbackEvent);
      },
      onLost: () => listener.onLost(),
    });
  }
}
