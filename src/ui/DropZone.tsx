import { useEffect, useState, type ReactNode } from 'react';
import { openFiles } from '../store/document/open.ts';

const EVENTS = ['dragenter', 'dragover', 'dragleave', 'drop'] as const;

/** Opens the files and folders that are dropped anywhere on the page. */
export function DropZone(): ReactNode {
  // Each element under the pointer sends its own enter and leave.
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // Otherwise the browser would leave the page, or the JSON editor would paste the file.
      event.preventDefault();
      event.stopPropagation();
      if (event.type === 'dragenter') setDepth((before) => before + 1);
      if (event.type === 'dragleave') setDepth((before) => Math.max(0, before - 1));
      if (event.type !== 'drop') return;
      setDepth(0);
      const offered = [...event.dataTransfer.items].flatMap((item) => {
        const entry = item.webkitGetAsEntry();
        return (entry?.isDirectory ? entry : item.getAsFile()) ?? [];
      });
      if (offered.length) void openFiles(offered);
    };
    EVENTS.forEach((type) => addEventListener(type, handle, true));
    return () => EVENTS.forEach((type) => removeEventListener(type, handle, true));
  }, []);
  return depth > 0 && <div className="drop-zone">Drop a problem, a robot’s folder or zip, or a mesh</div>;
}
