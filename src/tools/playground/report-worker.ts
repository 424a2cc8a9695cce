// The worker of a report page.
import { serve, type Request } from './replayer.js';

self.onmessage = ({ data }: MessageEvent<Request>) => serve(data);
