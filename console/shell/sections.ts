import {
  Bot,
  ChartColumn,
  House,
  Library,
  Phone,
  Route,
  Settings,
  Users,
  type LucideIcon,
} from 'lucide-react';
import type { Need } from '../access/session.js';

interface Section {
  to: string;
  label: string;
  icon: LucideIcon;
  needs?: Need;
}

export const SECTIONS: Section[] = [
  { to: '/', label: 'Home', icon: House },
  { to: '/calls', label: 'Calls', icon: Phone, needs: 'calls:view' },
  { to: '/contacts', label: 'Contacts', icon: Users, needs: 'contacts:view' },
  { to: '/plans', label: 'Plans', icon: Route, needs: 'plans:view' },
  { to: '/agents', label: 'Agents', icon: Bot, needs: 'agents:view' },
  { to: '/memory', label: 'Memory', icon: Library, needs: 'memory:view' },
  { to: '/costs', label: 'Costs', icon: ChartColumn, needs: 'super_admin' },
  { to: '/settings', label: 'Settings', icon: Settings },
];
